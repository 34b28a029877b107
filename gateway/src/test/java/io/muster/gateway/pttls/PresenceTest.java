package io.muster.gateway.pttls;

import static io.muster.schemas.internal.ConnectionState.CLOSED;
import static io.muster.schemas.internal.ConnectionState.DROPPED;
import static io.muster.schemas.internal.ConnectionState.OPEN;
import static io.muster.schemas.internal.ConnectionState.SEND_ONLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.gateway.relay.RelayResult;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.SegmentationContract;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.internal.ConnectionState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PresenceTest extends ServerFixture {
    private final Map<String, ConnectionState> reported = new HashMap<>();

    @Test
    void theStoreHearsWhoCanBeAskedAndWhoEndedEachConnection() throws Exception {
        start();
        assessed("agent");
        assessed("leaves").close();
        PaMessage offer = new PaMessage(1, List.of(new SegmentationContract(1, 1).toRequest()));
        assess(loggedIn("strongswan"), BatchType.CDATA, new PbPa(PaType.SWIMA, 2, PbPa.ANY, false, offer.encode()));
        send(assessed("unanswered"), BatchType.CRETRY);
        validators.next().outcome().complete(RelayResult.Unanswered.DEADLINE);

        eventually(() -> {
            reported.putAll(presence.take(false));
            assertThat(reported)
                    .isEqualTo(Map.of("agent", OPEN, "leaves", CLOSED, "strongswan", SEND_ONLY, "unanswered", DROPPED));
        });
    }
}
