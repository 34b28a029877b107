package io.muster.gateway.pttls;

import static io.muster.schemas.internal.ConnectionState.CLOSED;
import static io.muster.schemas.internal.ConnectionState.DROPPED;
import static io.muster.schemas.internal.ConnectionState.OPEN;
import static io.muster.schemas.internal.ConnectionState.SEND_ONLY;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class PresenceTrackerTest {
    private final PresenceTracker tracker = new PresenceTracker();

    @Test
    void anEndpointIsConnectedUntilItsLastConnectionEnds() {
        tracker.set("a", "first", OPEN);
        tracker.set("a", "second", SEND_ONLY);
        assertThat(tracker.take(false)).isEqualTo(Map.of("a", OPEN));

        tracker.set("a", "first", CLOSED);
        assertThat(tracker.take(false)).isEqualTo(Map.of("a", SEND_ONLY));

        tracker.set("a", "second", DROPPED);
        assertThat(tracker.take(false)).isEqualTo(Map.of("a", DROPPED));
        assertThat(tracker.take(true)).isEmpty();
    }

    @Test
    void theWholeListAlsoHasThoseThatDidNotChange() {
        tracker.set("a", "first", OPEN);
        tracker.set("b", "second", OPEN);
        tracker.take(false);
        tracker.set("b", "second", CLOSED);

        assertThat(tracker.take(true)).isEqualTo(Map.of("a", OPEN, "b", CLOSED));
    }
}
