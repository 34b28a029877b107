package io.muster.bench.drill;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A drill that could not fail would show nothing. */
class DeliveryTest {
    private static final String CREATED = "muster.software.created";
    private static final Map<String, List<LinuxClient.Change>> CHANGES =
            Map.of("web-1", List.of(new LinuxClient.Change(CREATED, "a", 1), new LinuxClient.Change(CREATED, "b", 2)));

    @Test
    void eachEventOnceAndInOrderIsNoFault() {
        Delivery delivery = Delivery.of(CHANGES, List.of(event("1", "a"), verdict("v"), event("2", "b")));

        assertThat(delivery)
                .isEqualTo(new Delivery(2, 0, 0, 0, 0, List.of(new Client.Wait(1, 10), new Client.Wait(2, 10))));
    }

    @Test
    void aLostEventIsMissing() {
        assertThat(Delivery.of(CHANGES, List.of(event("2", "b"))).missing()).isOne();
    }

    @Test
    void aChangeThatComesAgainIsRepeatedEvenUnderAnotherId() {
        List<Subscriber.Event> events =
                List.of(event("1", "a"), event("1", "a"), event("3", "a"), verdict("v"), verdict("v"));

        assertThat(Delivery.of(CHANGES, events).repeated()).isEqualTo(3);
    }

    @Test
    void anEventWithoutAChangeIsUnexpected() {
        assertThat(Delivery.of(CHANGES, List.of(event("1", "c"))).unexpected()).isOne();
    }

    @Test
    void swappedEventsAreOutOfOrder() {
        assertThat(Delivery.of(CHANGES, List.of(event("2", "b"), event("1", "a")))
                        .outOfOrder())
                .isOne();
    }

    private static Subscriber.Event event(String id, String softwareId) {
        return new Subscriber.Event(id, "web-1", CREATED, softwareId, 10);
    }

    private static Subscriber.Event verdict(String id) {
        return new Subscriber.Event(id, "web-1", "muster.verdict.changed", "", 10);
    }
}
