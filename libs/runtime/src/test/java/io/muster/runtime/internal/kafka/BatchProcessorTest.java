package io.muster.runtime.internal.kafka;

import static io.muster.schemas.internal.ServiceTopics.PROMPTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.runtime.internal.kafka.GroupOffsets.Assignment;
import io.muster.schemas.internal.NewerSchemaException;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(BrokerResource.class)
class BatchProcessorTest {
    @Inject
    Tracing tracing;

    private final byte[] prompt = PROMPTS.codec().encode(new Prompt("a", PromptKind.REASSESS, List.of()));

    private record Polled(ConsumerRecord<String, byte[]> record, Assignment assignment, List<String> settled)
            implements PolledRecord {
        @Override
        public void acknowledge() {
            settled.add("acknowledged");
        }

        @Override
        public void reject(Throwable cause) {
            settled.add("rejected");
        }
    }

    @Test
    void aValueOfANewerReleaseIsNeitherAcknowledgedNorRejected() {
        // Another fingerprint. Prompt is past its first version, so the value already has the trailer.
        byte[] newer = prompt.clone();
        newer[2]++;

        assertWaits(newer, batch -> {});
    }

    @Test
    void norIsOneWhoseHandlerMeetsSuchAValue() {
        assertWaits(prompt, batch -> {
            throw new NewerSchemaException("InventoryHeader", "0102030405060708");
        });
    }

    private void assertWaits(byte[] value, Consumer<List<Prompt>> handler) {
        var processor = new BatchProcessor<>("test", PROMPTS, handler, new SimpleMeterRegistry(), tracing);
        var polled = new Polled(
                new ConsumerRecord<>(PROMPTS.name(), 0, 0, "a", value), new Assignment(-1), new ArrayList<>());
        processor.stopRetrying();

        assertThatThrownBy(() -> processor.processNext(List.of(polled).iterator()))
                .isInstanceOf(UnavailableException.class)
                .hasMessageContaining("Upgrade this replica");
        assertThat(polled.settled()).isEmpty();
    }
}
