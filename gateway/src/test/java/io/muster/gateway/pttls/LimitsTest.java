package io.muster.gateway.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.testing.PtTlsSocket;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Each limit of the listener, at its value and one past it. */
class LimitsTest extends ServerFixture {
    @Test
    void connections() throws IOException {
        start("max-connections=2");
        PtTlsSocket first = loggedIn("a");
        loggedIn("b");

        assertRefused(HOME, DisconnectCause.TOO_MANY_CONNECTIONS);
        first.close();
        eventually(
                () -> assertThat(gauge("connections", "state", "authenticated")).isOne());
        loggedIn("c");
    }

    @Test
    void connectionsOfOneEndpoint() {
        start("max-connections-per-endpoint=2");
        PtTlsSocket oldest = assessed("a");
        PtTlsSocket second = assessed("a");
        assess(oldest, BatchType.CRETRY);

        assessed("a");

        assertThat(awaitClose(oldest)).contains("too many connections");
        assess(second, BatchType.CRETRY);
    }

    @Test
    void connectionsThatHaveNotLoggedIn() throws IOException {
        start("max-unauthenticated=3", "max-unauthenticated-per-address=2");
        PtTlsSocket known = assessed("a");
        PtTlsSocket stranger = connect();
        connect();
        assertRefused(HOME, DisconnectCause.TOO_MANY_UNAUTHENTICATED);
        connect(tls, ELSEWHERE);
        assertRefused(ELSEWHERE, DisconnectCause.TOO_MANY_UNAUTHENTICATED);

        assess(known, BatchType.CRETRY);
        assertThat(stranger.logIn("a", PASSWORD)).isTrue();
        assertThat(connect().logIn("a", PASSWORD)).isTrue();
    }

    @Test
    void failedLoginsForOneName() {
        start("max-failed-logins=3");
        enroll("a", PASSWORD, false);
        failToLogIn("a", 2);
        assertThat(connect().logIn("a", PASSWORD)).isTrue();

        failToLogIn("a", 1);

        assertThat(connect().logIn("a", PASSWORD)).isFalse();
        assertThat(connect(tls, ELSEWHERE).logIn("a", PASSWORD)).isTrue();
        loggedIn("b");
        nanoTime.addAndGet(Duration.ofSeconds(20).toNanos());
        assertThat(connect().logIn("a", PASSWORD)).isTrue();
    }

    @Test
    void failedLoginsFromOneAddress() throws IOException {
        start("max-failed-logins-per-address=3");
        failToLogIn("x", 1);
        failToLogIn("y", 1);
        loggedIn("a");

        failToLogIn("z", 1);

        assertRefused(HOME, DisconnectCause.TOO_MANY_FAILED_LOGINS);
        assertThat(connect(tls, ELSEWHERE).logIn("a", PASSWORD)).isTrue();
        nanoTime.addAndGet(Duration.ofSeconds(20).toNanos());
        loggedIn("a");
    }

    @Test
    void theLengthOfAMessageBeforeTheLogin() {
        start();
        String longest = "p".repeat(16 * 1024 - PtTlsSocket.HEADER_LENGTH - "\5PLAIN\0a\0".length());
        enroll("a", longest, false);
        assertThat(connect().logIn("a", longest)).isTrue();

        PtTlsSocket over = connect();
        over.write(PtTlsSocket.header(PtTlsSocket.VERSION_REQUEST, 16 * 1024 + 1, 0));
        assertThat(over.receive().orElseThrow().hex()).startsWith("0000000000000006");
        assertThat(over.receive()).isEmpty();
    }

    @Test
    void theTimeToLogIn() throws IOException {
        start("login-timeout=1s");
        long began = System.nanoTime();
        Socket silent = loiter(HOME);
        PtTlsSocket secured = connect();
        PtTlsSocket prompt = assessed("a");

        assertThat(secured.receive()).isEmpty();
        assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofSeconds(1));
        silent.getInputStream().readAllBytes();
        assertThat(ended(DisconnectCause.LOGIN_TIMEOUT)).isEqualTo(2);
        assess(prompt, BatchType.CRETRY);
    }

    @Test
    void theTimeToAnswerAndTheSlowestPace() throws InterruptedException {
        start("answer-timeout=700ms", "min-bytes-per-second=1000");
        PtTlsSocket idle = assessed("idle");
        PtTlsSocket silent = loggedIn("silent");
        PtTlsSocket steady = assessed("steady");
        PtTlsSocket trickling = assessed("trickling");
        byte[] batch = batch(BatchType.CRETRY, new PbMessage.Unknown(1, 1, Bytes.wrap(new byte[4_980])));
        byte[] header = PtTlsSocket.header(PtTlsSocket.BATCH, PtTlsSocket.HEADER_LENGTH + batch.length, 9);
        steady.write(header);
        trickling.write(header);

        for (int from = 0; from < batch.length; from += 250) {
            Thread.sleep(50);
            steady.write(Arrays.copyOfRange(batch, from, from + 250));
            if (ended(DisconnectCause.STALLED) == 0) {
                trickling.write(new byte[1]);
            }
        }

        validators.next().allow();
        assertThat(receive(steady).type()).isEqualTo(BatchType.RESULT);
        assertThat(awaitClose(silent)).isEqualTo("The endpoint did not answer in time.");
        assertThat(awaitClose(trickling)).isEqualTo("The endpoint did not answer in time.");
        assess(idle, BatchType.CRETRY);
    }

    @Test
    void theRateOfOneEndpoint() {
        start("rounds-burst=3", "rounds-per-second=1");
        PtTlsSocket fast = loggedIn("fast");
        PtTlsSocket other = loggedIn("other");
        long began = System.nanoTime();
        assess(fast, BatchType.CDATA);
        assess(fast, BatchType.CRETRY);
        assess(fast, BatchType.CRETRY);
        assess(other, BatchType.CDATA);
        assertThat(metrics.counter("muster.pttls.delays", "cause", "rate").count())
                .isZero();

        assess(fast, BatchType.CRETRY);

        assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofMillis(990));
    }

    private void failToLogIn(String name, int times) {
        for (int i = 0; i < times; i++) {
            assertThat(connect().logIn(name, "wrong")).isFalse();
        }
    }

    /** The refusal comes before any TLS. */
    private void assertRefused(String from, DisconnectCause cause) throws IOException {
        double before = ended(cause);
        assertThat(loiter(from).getInputStream().read()).isEqualTo(-1);
        assertThat(ended(cause)).isEqualTo(before + 1);
    }
}
