package io.muster.runtime.internal.kafka;

import static io.muster.schemas.internal.ServiceTopics.WSH_REQUESTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.muster.schemas.Topic;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(BrokerResource.class)
class PlainConsumersTest {
    /** Prompts are the simplest values. They go on topics that no other test uses. */
    private static final Topic<Prompt> SHARED = Topic.of(WSH_REQUESTS.name(), Prompt.class);

    private static final Topic<Prompt> TAILED = Topic.of(ServiceTopics.SWIMA_REQUESTS.name(), Prompt.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    @Inject
    PlainConsumers consumers;

    @Inject
    Publisher publisher;

    @Inject
    TopicProbe probe;

    private final List<String> handled = new CopyOnWriteArrayList<>();

    @Test
    void aGroupRetriesAnOutageHalvesOutABadRecordAndCommits() {
        List.of("a", "b", "bad", "c").forEach(name -> send(SHARED, 0, name));
        AtomicInteger attempts = new AtomicInteger();
        consumers.consume("plain", SHARED, batch -> {
            if (attempts.incrementAndGet() <= 2) {
                throw new UnavailableException("Down for a moment");
            }
            List<String> names = batch.stream().map(Prompt::getEndpoint).toList();
            if (names.contains("bad")) {
                throw new IllegalArgumentException("refused");
            }
            handled.addAll(names);
        });

        await().atMost(TIMEOUT).until(() -> probe.committed("plain", SHARED, 0) == 4);
        assertThat(handled).containsExactly("a", "b", "c");
        assertThat(probe.deadLetters("plain", "bad")).hasSize(1);
    }

    @Test
    void aMemberIsToldWhenAnotherTakesPartitionsFromIt() {
        AtomicInteger revocations = new AtomicInteger();
        send(TAILED, 0, "joined");
        consumers.consume("moving", TAILED, batch -> handled.add("a batch"), revocations::incrementAndGet);
        await().atMost(TIMEOUT).until(() -> !handled.isEmpty());
        assertThat(revocations).hasValue(0);

        consumers.consume("moving", TAILED, batch -> {});

        await().atMost(TIMEOUT).until(() -> revocations.get() > 0);
    }

    @Test
    void aTailReadsItsOwnPartitionFromNowOn() {
        send(TAILED, 1, "before");
        consumers.tail(TAILED, 1, batch -> batch.forEach(prompt -> handled.add(prompt.getEndpoint())));
        send(TAILED, 0, "elsewhere");
        send(TAILED, 1, "after");

        await().atMost(TIMEOUT).until(() -> handled.contains("after"));
        assertThat(handled).containsExactly("after");
    }

    private void send(Topic<Prompt> topic, int partition, String name) {
        Publisher.await(
                publisher.plain().sendTo(topic, partition, name, new Prompt(name, PromptKind.REASSESS, List.of())));
    }
}
