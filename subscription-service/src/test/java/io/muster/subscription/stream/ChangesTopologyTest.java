package io.muster.subscription.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.SubscriptionTopics;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.TopologyDescription;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.junit.jupiter.api.Test;

/** What an upgrade depends on: the names that Streams derives, and what a replica does with a newer one's values. */
class ChangesTopologyTest extends TopologyFixture {
    /** The headers of these records in release 0.1.0. */
    private static final String SUBSCRIPTION = "c30167d2c67232713cba";

    private static final String ENDPOINT_STATE = "c3017673835e3e8f3494";

    private final StreamsUncaughtExceptionHandler afterFailure = new StreamsSetup().afterFailure();

    /** The sub-topology's number is part of each task's ID, and so of its state directory. */
    @Test
    void allInputsMeetInOneTaskForEachPartition() {
        TopologyDescription topology = ChangesTopology.build((owner, webhooks) -> {}, new SimpleMeterRegistry())
                .describe();

        assertThat(topology.subtopologies()).singleElement().satisfies(only -> {
            assertThat(only.id()).isZero();
            assertThat(only.nodes().stream()
                            .filter(TopologyDescription.Source.class::isInstance)
                            .map(TopologyDescription.Source.class::cast)
                            .collect(Collectors.toMap(
                                    TopologyDescription.Source::name, TopologyDescription.Source::topicSet)))
                    .hasSize(3)
                    .containsEntry("reports", Set.of("muster.inventory.reports"))
                    .containsEntry("verdicts", Set.of("muster.verdicts"))
                    .containsEntry("subscriptions", Set.of("muster.subscriptions"));
        });
    }

    @Test
    void theOnlyInternalTopicIsTheReleasedChangelog() {
        task.send(samples.snapshot("a", "curl=1"));
        task.send(samples.verdict("a", "swima"));

        assertThat(task.producedTopics()).containsExactlyInAnyOrder("test-state-changelog", "muster.inventory.changes");
    }

    @Test
    void aSubscriptionOfANewerReleaseStopsTheReplicaAndIsNotSkipped() {
        assertStopsTheReplica(() -> task.send(SubscriptionTopics.SUBSCRIPTIONS, "s", newerVersion(SUBSCRIPTION)));
    }

    @Test
    void stateOfANewerReleaseStopsTheReplicaAndCostsNoReport() {
        byte[] state = newerVersion(ENDPOINT_STATE);
        // The endpoint "a", in one piece.
        task.store()
                .put(
                        Bytes.wrap(HexFormat.of().parseHex("6561" + "0000000000000000" + "0000")),
                        ByteBuffer.allocate(2 + state.length)
                                .putShort((short) 1)
                                .put(state)
                                .array());

        assertStopsTheReplica(() -> task.send(samples.snapshot("a", "curl=1")));
    }

    @Test
    void anyOtherFailureReplacesTheThread() {
        assertThat(afterFailure.handle(new StreamsException(new TimeoutException())))
                .isEqualTo(StreamThreadExceptionResponse.REPLACE_THREAD);
    }

    private void assertStopsTheReplica(Runnable input) {
        assertThatThrownBy(input::run)
                .satisfies(failure -> assertThat(afterFailure.handle(failure))
                        .isEqualTo(StreamThreadExceptionResponse.SHUTDOWN_CLIENT));
        assertThat(task.records(Topics.DEAD_LETTERS)).isEmpty();
    }

    private static byte[] newerVersion(String firstHeader) {
        return HexFormat.of().parseHex("c3010102030405060708" + "00" + firstHeader);
    }
}
