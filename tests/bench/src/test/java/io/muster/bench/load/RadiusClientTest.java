package io.muster.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.cli.simulation.Desktop;
import io.muster.protocol.Bytes;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.protocol.wsh.WshResponse;
import org.junit.jupiter.api.Test;

class RadiusClientTest {
    @Test
    void theGatewaysOwnRefusalIsNoJudgement() {
        assertThat(received(WshResponse.NO_VALIDATOR).isJudged()).isFalse();
        assertThat(received(WshResponse.NO_STATEMENT).isJudged()).isTrue();
    }

    private static RadiusClient.Answer received(WshResponse response) {
        Soh sent = SohPacket.statement("desktop", Desktop.HEALTHY)
                .respond(QuarantineState.of(QuarantineState.RESTRICTED), response.encode());
        return new RadiusClient.Answer(Bytes.EMPTY, false, true, Soh.decode(sent.encode()));
    }
}
