package io.muster.gateway.pttls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.pbtnc.BatchType;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.testing.PtTlsSocket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginTest extends ServerFixture {
    private static final String REVOKED = "The endpoint's credential has been revoked or replaced.";

    @BeforeEach
    void startServer() {
        start();
        enroll("web-1", PASSWORD, false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
    void anEndpointIsTheNameThatItLoggedInAs(String protocol) {
        PtTlsSocket byPassword = connect(tls, HOME, protocol);
        PtTlsSocket byCertificate = connect(authority.client("/O=Example/CN=db-1", authority), HOME, protocol);

        assertThat(byPassword.logIn("web-1", PASSWORD)).isTrue();
        assertThat(byCertificate.logIn()).isTrue();
        assertThat(byPassword.protocol()).isEqualTo(protocol);
        assertThat(assess(byPassword, BatchType.CDATA).request().getEndpoint()).isEqualTo("web-1");
        assertThat(assess(byCertificate, BatchType.CDATA).request().getEndpoint())
                .isEqualTo("db-1");
    }

    @Test
    void eachConnectionHasANameOfItsOwn() {
        PtTlsSocket first = loggedIn("web-1");
        String name = connectionOf(assess(first, BatchType.CDATA).request());

        assertThat(connectionOf(assess(first, BatchType.CRETRY).request())).isEqualTo(name);
        assertThat(connectionOf(assess(loggedIn("web-1"), BatchType.CDATA).request()))
                .isNotEqualTo(name);
    }

    @Test
    void aRefusedLoginEndsTheConnection() {
        PtTlsSocket wrong = connect();
        PtTlsSocket unknown = connect();

        assertThat(wrong.logIn("web-1", PASSWORD + "!")).isFalse();
        assertThat(unknown.logIn("web-2", PASSWORD)).isFalse();
        assertThat(wrong.receive()).isEmpty();
        assertThat(unknown.receive()).isEmpty();
        assertThat(ended(DisconnectCause.LOGIN_REFUSED)).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/O=Example", "/CN=one/CN=two", "/CN=SOH:laptop", "/CN=a\\/b"})
    void aCertificateMustNameOneEndpoint(String subject) {
        assertThat(connect(authority.client(subject, authority), HOME).logIn()).isFalse();
        assertThat(ended(DisconnectCause.LOGIN_REFUSED)).isOne();
    }

    @Test
    void aCertificateFromAnotherAuthorityOfTheSameNameIsRefused() throws IOException {
        Certificates other = Certificates.create(Files.createTempDirectory(directory, "other"), "authority");
        SSLContext stranger = other.client("/CN=web-1", authority);

        assertThatThrownBy(() -> connect(stranger, HOME, "TLSv1.2")).isInstanceOf(UncheckedIOException.class);
        eventually(() -> assertThat(ended(DisconnectCause.TLS_FAILED)).isOne());
    }

    @Test
    void anEnrollmentCountsAsSoonAsItIsOnTheTopic() {
        credentialTopic = () -> CompletableFuture.runAsync(() -> enroll("new", PASSWORD, false));
        assertThat(connect().logIn("new", PASSWORD)).isTrue();
    }

    @Test
    void theCredentialsAtHandServeWhileTheBrokerIsAway() {
        credentialTopic = () -> CompletableFuture.failedFuture(new IllegalStateException("away"));
        assertThat(connect().logIn("web-1", PASSWORD)).isTrue();
        assertThat(connect().logIn("web-2", PASSWORD)).isFalse();
    }

    @Test
    void revocationEndsAndRefusesPasswordsAndCertificatesAlike() {
        SSLContext certified = authority.client("/CN=web-1", authority);
        PtTlsSocket byCertificate = connect(certified, HOME);
        assertThat(byCertificate.logIn()).isTrue();
        PtTlsSocket byPassword = assessed("web-1");
        PtTlsSocket neighbour = assessed("web-2");

        enroll("web-1", PASSWORD, true);

        assertThat(awaitClose(byCertificate)).isEqualTo(REVOKED);
        assertThat(awaitClose(byPassword)).isEqualTo(REVOKED);
        assertThat(connect(certified, HOME).logIn()).isFalse();
        assertThat(connect().logIn("web-1", PASSWORD)).isFalse();
        assess(neighbour, BatchType.CRETRY);
    }

    @Test
    void aNewPasswordEndsTheConnectionsOfTheOldOne() {
        PtTlsSocket old = assessed("web-1");
        enroll("web-1", "another", false);

        assertThat(awaitClose(old)).isEqualTo(REVOKED);
        assertThat(connect().logIn("web-1", "another")).isTrue();
    }

    @Test
    void aClientWithoutTlsIsSentAway() throws IOException {
        Socket plain = loiter(HOME);
        plain.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        eventually(() -> assertThat(ended(DisconnectCause.TLS_FAILED)).isOne());
        assertThat(gauge("connections", "state", "unauthenticated")).isZero();
    }

    private static String connectionOf(SwimaRequest request) {
        return request.getRoute().orElseThrow().getConnection();
    }
}
