package io.muster.gateway.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.Transport;
import io.muster.schemas.internal.WshRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RelayTest {
    private static final Route ROUTE = new Route(3, "replica", "");
    private static final Duration LONG = Duration.ofMinutes(1);

    private record Settings(Duration deadline, Duration deadlinePerMib, int maxPending) implements RelaySettings {}

    private final CompletableFuture<Void> broker = new CompletableFuture<>();
    private final List<RequestHeader> tickets = new ArrayList<>();
    private Relay relay;

    @AfterEach
    void close() {
        relay.close();
    }

    @Test
    void aReplyFindsItsRequestAndNoOther() {
        start(LONG, 10);
        CompletableFuture<RelayResult> first = ask(0);
        CompletableFuture<RelayResult> second = ask(0);

        relay.deliver(reply("another-replica-1"));
        relay.deliver(reply(tickets.get(1).id()));

        assertThat(tickets.get(1).route()).isEqualTo(ROUTE);
        assertThat(second)
                .isCompletedWithValue(
                        new RelayResult.Answered(reply(tickets.get(1).id())));
        assertThat(first).isNotDone();
    }

    @Test
    void eachWholeMibExtendsTheDeadline() {
        start(Duration.ofMillis(50), 10);
        CompletableFuture<RelayResult> large = ask(1 << 20);
        CompletableFuture<RelayResult> small = ask((1 << 20) - 1);

        assertThat(small.join()).isEqualTo(RelayResult.Unanswered.DEADLINE);
        assertThat(large).isNotDone();
    }

    @Test
    void warnsBeforeTheLimitAndRefusesPastIt() {
        start(LONG, 5);
        List<Boolean> saturated = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            assertThat(ask(0)).isNotDone();
            saturated.add(relay.saturated());
        }
        assertThat(saturated).containsExactly(false, false, false, true, true);
        assertThat(ask(0)).isCompletedWithValue(RelayResult.Unanswered.OVERLOADED);
    }

    @Test
    void aRequestKeepsItsPlaceUntilTheBrokerHasIt() {
        start(LONG, 1);
        ask(0);
        await().pollInterval(Duration.ofMillis(5)).until(() -> broker.getNumberOfDependents() > 0);
        relay.deliver(reply(tickets.get(0).id()));
        assertThat(ask(0)).isCompletedWithValue(RelayResult.Unanswered.OVERLOADED);

        broker.complete(null);

        await().pollInterval(Duration.ofMillis(5)).until(() -> !relay.saturated());
    }

    @Test
    void aBrokersRefusalIsPassedOnAtOnce() {
        start(LONG, 1);
        broker.completeExceptionally(new IllegalStateException("refused"));
        assertThat(ask(0).join()).isEqualTo(RelayResult.Unanswered.BROKER);
    }

    @Test
    void aBurstGoesOutWholeAfterShortPauses() {
        assertThat(IntStream.of(1, 16, 17, 100, 100_000).mapToLong(Relay::pauseNanos))
                .containsExactly(0L, 0L, 1_700_000L, 10_000_000L, 10_000_000L);
        start(LONG, 1000);
        broker.completeExceptionally(new IllegalStateException("seen by the broker"));

        List<CompletableFuture<RelayResult>> outcomes =
                IntStream.range(0, 500).mapToObj(i -> ask(0)).toList();

        assertThat(outcomes).extracting(CompletableFuture::join).containsOnly(RelayResult.Unanswered.BROKER);
    }

    private void start(Duration deadline, int maxPending) {
        Relay.Sender sender = new Relay.Sender() {
            @Override
            public <T extends SpecificRecord> CompletableFuture<Void> send(Topic<T> topic, String key, T value) {
                return broker;
            }
        };
        relay = new Relay(ROUTE, sender, new Settings(deadline, LONG, maxPending), new SimpleMeterRegistry());
    }

    private CompletableFuture<RelayResult> ask(long size) {
        return relay.ask(ServiceTopics.WSH_REQUESTS, "a", size, header -> {
            tickets.add(header);
            return WshRequest.newBuilder()
                    .setId(header.id())
                    .setEndpoint("a")
                    .setReceivedAt(header.receivedAt())
                    .setTransport(Transport.PT_TLS)
                    .build();
        });
    }

    private static Reply reply(String requestId) {
        return Reply.newBuilder()
                .setRequestId(requestId)
                .setEndpoint("a")
                .setRoute(ROUTE)
                .build();
    }
}
