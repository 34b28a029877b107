package io.muster.runtime.internal.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import io.opentelemetry.api.OpenTelemetry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

/** A real broker cannot be made to rebalance within one gathering, so this uses Kafka's own stand-in. */
class GroupLoopTest {
    private static final String TOPIC = ServiceTopics.PROMPTS.name();
    private static final TopicPartition KEPT = new TopicPartition(TOPIC, 0);
    private static final TopicPartition LOST = new TopicPartition(TOPIC, 1);

    private final List<String> handled = new ArrayList<>();
    private final Map<TopicPartition, Long> committed = new HashMap<>();
    private final MockConsumer<String, byte[]> consumer = new MockConsumer<>("earliest") {
        @Override
        public synchronized void commitSync(Map<TopicPartition, OffsetAndMetadata> offsets, Duration timeout) {
            offsets.forEach((partition, offset) -> committed.put(partition, offset.offset()));
        }
    };
    private final GroupLoop<Prompt> loop = new GroupLoop<>(
            "group",
            consumer,
            ServiceTopics.PROMPTS,
            this::handleSlowly,
            Duration.ofMinutes(1),
            new DeadLetters("group", null, new SimpleMeterRegistry()),
            new Tracing(OpenTelemetry.noop(), true));

    @Test
    void aRebalanceLeavesWhatHasGatheredToTheNextOwnerAndKeepsTheRest() {
        consumer.rebalance(List.of(KEPT, LOST));
        consumer.updateBeginningOffsets(Map.of(KEPT, 0L, LOST, 0L));
        deliver(LOST, 0, "first");
        deliver(LOST, 1, "gathered and lost");
        deliver(KEPT, 0, "gathered and kept");
        assertThat(handled).containsExactly("first");

        consumer.rebalance(List.of(KEPT));
        assertThat(committed).isEqualTo(Map.of(LOST, 1L, KEPT, 0L));

        while (handled.size() == 1) {
            LockSupport.parkNanos(loop.patience().toNanos());
            loop.process(consumer.poll(Duration.ZERO));
        }
        assertThat(handled).containsExactly("first", "gathered and kept");
    }

    private void deliver(TopicPartition partition, long offset, String key) {
        byte[] value = ServiceTopics.PROMPTS.codec().encode(new Prompt(key, PromptKind.REASSESS, List.of()));
        consumer.addRecord(new ConsumerRecord<>(TOPIC, partition.partition(), offset, key, value));
        loop.process(consumer.poll(Duration.ZERO));
    }

    /** What follows then gathers for four times as long. */
    private void handleSlowly(List<Message<Prompt>> batch) {
        batch.forEach(message -> handled.add(message.key()));
        LockSupport.parkNanos(Duration.ofMillis(300).toNanos());
    }
}
