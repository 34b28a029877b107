package io.muster.e2e.pttls;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.protocol.patnc.AssessmentResult.COMPLIANT;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.Service;
import io.muster.embedded.internal.Loopback;
import io.muster.local.internal.Authority;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.testing.Pem;
import io.muster.testing.PtTlsSocket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A gateway replica in a process of its own, with a small heap, beside the one in a running Muster. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SecondGatewayIT {
    private static final int MAX_MESSAGE = 64 << 20;
    private static final int PORT = Loopback.freePort();

    private static Muster muster;
    private static Service gateway;

    @BeforeAll
    static void start() throws Exception {
        muster = Muster.shared();
        Path files = Scratch.directory("second-gateway");
        Authority.open(muster.data())
                .issueServer(List.of(Loopback.HOST), files.resolve("server.pem"), files.resolve("server.key"));
        Map<String, Object> settings = Map.of(
                "muster.gateway.host",
                Loopback.HOST,
                "muster.gateway.pt-tls.port",
                PORT,
                "muster.gateway.pt-tls.certificate",
                files.resolve("server.pem"),
                "muster.gateway.pt-tls.key",
                files.resolve("server.key"),
                "muster.gateway.pt-tls.max-buffered-bytes",
                16 << 20);
        Map<String, String> heap = Map.of("JAVA_TOOL_OPTIONS", "-Xmx256m -XX:+ExitOnOutOfMemoryError");
        gateway = Service.start("gateway", muster.broker().address(), settings, heap)
                .awaitReady();
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @Test
    void repliesAndPromptsFindTheReplicaThatHoldsTheConnection() {
        try (ScriptedEndpoint here = connected();
                ScriptedEndpoint there =
                        ScriptedEndpoint.enroll(muster, "first").install("bash", "5.2")) {
            here.assess().expect(COMPLIANT);
            there.assess().expect(COMPLIANT);
            int asked = here.requests().size();

            eventually(() -> muster.api()
                    .post("/endpoints/" + here.name() + "/refresh", Map.of())
                    .expect(202));

            here.awaitReassessment().expect(COMPLIANT);
            for (ScriptedEndpoint endpoint : List.of(here, there)) {
                eventually(() -> assertThat(muster.api()
                                .get("/endpoints/" + endpoint.name())
                                .json()
                                .path("connected")
                                .asBoolean())
                        .isTrue());
            }
            assertThat(here.requests().get(asked).asksForEvents()).isFalse();
        }
    }

    @Test
    @EnabledIfSystemProperty(named = "muster.large", matches = "true", disabledReason = "Set -Dmuster.large=true")
    void messagesAtTheLimitAreTakenThoughTogetherTheyExceedTheHeap() throws Exception {
        // One PB-TNC message of a type that may be skipped fills the batch.
        byte[] message = ByteBuffer.allocate(MAX_MESSAGE)
                .put(PtTlsSocket.header(PtTlsSocket.BATCH, MAX_MESSAGE, 9))
                .putInt(0x02000004)
                .putInt(MAX_MESSAGE - 16)
                .putLong(0x00123456_00000001L)
                .putInt(MAX_MESSAGE - 24)
                .array();
        Callable<BatchType> sender = () -> {
            try (ScriptedEndpoint endpoint = connected()) {
                endpoint.assess().expect(COMPLIANT);
                endpoint.session().socket().write(message);
                return endpoint.session().receive().type();
            }
        };
        ExecutorService senders = Executors.newCachedThreadPool();
        for (Future<BatchType> answer : senders.invokeAll(Collections.nCopies(5, sender))) {
            assertThat(answer.get()).isIn(BatchType.SDATA, BatchType.RESULT);
        }
        senders.shutdown();
    }

    @Test
    void aMessageOverTheLimitIsRefusedFromItsHeader() {
        try (ScriptedEndpoint endpoint = connected()) {
            PtTlsSocket socket = endpoint.session().socket();
            socket.write(PtTlsSocket.header(PtTlsSocket.BATCH, MAX_MESSAGE + 1, 9));

            PtTlsSocket.Message error = socket.receive().orElseThrow();
            assertThat(error.type()).isEqualTo(PtTlsSocket.ERROR);
            assertThat(error.hex()).as("Invalid Parameter").startsWith("0000000000000006");
            assertThat(socket.receive()).isEmpty();
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void onSigtermAnAssessmentEndsAndTheEndpointMovesOn() {
        try (ScriptedEndpoint idle = connected();
                ScriptedEndpoint busy = connected()) {
            idle.assess().expect(COMPLIANT);
            Batch request = busy.begin();

            gateway.process().process().destroy();

            assertThat(idle.session().awaitClose()).contains("stopping");
            busy.finish(request).expect(COMPLIANT);
            assertThat(busy.session().awaitClose()).contains("stopping");
            assertThat(gateway.process().status()).isEqualTo(143);
            assertThat(gateway.process().out()).doesNotContain("ERROR", idle.password());

            idle.close();
            int asked = idle.requests().size();
            idle.install("vim", "9").assess().expect(COMPLIANT);
            assertThat(idle.requests().get(asked).asksForEvents()).isTrue();
        }
    }

    private static ScriptedEndpoint connected() {
        ScriptedEndpoint endpoint = ScriptedEndpoint.enroll(muster, "second").install("bash", "5.2");
        PtTlsSocket socket = PtTlsSocket.connect(PORT, Pem.trusting(muster.ca()));
        return endpoint.use(Session.open(socket, endpoint.name(), endpoint.password()));
    }
}
