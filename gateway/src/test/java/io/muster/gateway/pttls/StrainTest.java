package io.muster.gateway.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.gateway.relay.RelayResult;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbError;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.testing.PtTlsSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The listener when validators are silent, memory is short, or it is told to stop. */
class StrainTest extends ServerFixture {
    private static final int MIB = 1 << 20;
    private static final String STOPPING = "The server is stopping. Connect again.";

    @ParameterizedTest
    @EnumSource
    void anUnansweredEndpointIsToldSoAndNotLetIn(RelayResult.Unanswered cause) {
        start();
        PtTlsSocket socket = assessed("a");
        send(socket, BatchType.CRETRY);

        validators.next().outcome().complete(cause);

        assertThat(receive(socket).messages())
                .containsExactly(
                        new PbMessage.Assessment(AssessmentResult.ERROR),
                        new PbMessage.Recommendation(AccessRecommendation.QUARANTINED),
                        new PbMessage.ReasonString(cause.reason(), "en"));
        assertThat(awaitClose(socket)).isEqualTo(cause.reason());
        assertThat(validators.next().request().getTrigger()).isEqualTo(SwimaTrigger.STALLED);
    }

    @Test
    void aMalformedBatchCostsOnlyItsOwnConnection() {
        start();
        PtTlsSocket neighbour = assessed("a");
        PtTlsSocket faulty = loggedIn("b");

        faulty.send(PtTlsSocket.BATCH, Bytes.fromHex("02000001 00000009").toArray());

        assertThat(receive(faulty).messages()).contains(PbError.invalidParameter(4));
        assertThat(faulty.receive()).isEmpty();
        assess(neighbour, BatchType.CRETRY);
    }

    @Test
    void aQuestionWaitsWhileTheRelayIsSaturated() {
        start();
        PtTlsSocket socket = loggedIn("a");
        validators.saturated = true;
        send(socket, BatchType.CDATA);
        eventually(() -> assertThat(metrics.counter("muster.pttls.delays", "cause", "overload")
                        .count())
                .isOne());
        assertThat(validators.questions).isEmpty();

        validators.saturated = false;

        validators.next().allow();
        assertThat(receive(socket).type()).isEqualTo(BatchType.RESULT);
    }

    @Test
    void largeMessagesTakeTurnsWithinTheBudgetWhileSmallOnesGoOn() throws InterruptedException {
        start("max-buffered-bytes=" + MIB);
        PtTlsSocket small = assessed("small");
        Attribute inventory = Attribute.of(AttributeType.ietf(16), Bytes.wrap(new byte[2 * MIB]));
        PbPa large = new PbPa(PaType.SWIMA, 1, 2, false, new PaMessage(1, List.of(inventory)).encode());
        List<PtTlsSocket> senders = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            PtTlsSocket sender = loggedIn("large-" + i);
            senders.add(sender);
            new Thread(() -> send(sender, BatchType.CDATA, large)).start();
        }

        for (int i = 0; i < senders.size(); i++) {
            HeldValidators.Question question = validators.next();
            assertThat(assess(small, BatchType.CRETRY).request().getEndpoint()).isEqualTo("small");
            assertThat(validators.questions.poll(30, TimeUnit.MILLISECONDS)).isNull();
            assertThat(gauge("buffered.bytes")).isBetween(2.0 * MIB, 3.5 * MIB);
            question.allow();
        }

        senders.forEach(sender -> assertThat(receive(sender).type()).isEqualTo(BatchType.RESULT));
        eventually(() -> assertThat(gauge("buffered.bytes")).isZero());
    }

    @Test
    void aDrainSendsTheIdleAwayAndLetsAnAssessmentEnd() throws Exception {
        start();
        PtTlsSocket idle = assessed("idle");
        PtTlsSocket busy = loggedIn("busy");
        send(busy, BatchType.CDATA);
        HeldValidators.Question question = validators.next();

        FutureTask<Void> drain = drain();

        assertThat(awaitClose(idle)).isEqualTo(STOPPING);
        assertThat(loiter(HOME).getInputStream().read()).isEqualTo(-1);
        assertThat(drain).isNotDone();
        question.allow();
        assertThat(receive(busy).type()).isEqualTo(BatchType.RESULT);
        assertThat(awaitClose(busy)).isEqualTo(STOPPING);
        drain.get();
    }

    @Test
    void aDrainEndsOnTimeAndBlamesNobody() throws Exception {
        start("drain-timeout=100ms");
        PtTlsSocket stuck = loggedIn("stuck");
        send(stuck, BatchType.CDATA);
        validators.next();

        drain().get();

        assertThat(awaitClose(stuck)).isEqualTo(STOPPING);
        assertThat(validators.questions).isEmpty();
    }

    private FutureTask<Void> drain() {
        FutureTask<Void> drain = new FutureTask<>(() -> {
            server.drain();
            return null;
        });
        new Thread(drain).start();
        return drain;
    }
}
