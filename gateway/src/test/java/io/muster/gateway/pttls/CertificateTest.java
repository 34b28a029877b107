package io.muster.gateway.pttls;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import io.muster.protocol.pbtnc.BatchType;
import io.muster.testing.Pem;
import io.muster.testing.Programs;
import io.muster.testing.PtTlsSocket;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificateTest extends ServerFixture {
    @Test
    void aRenewalTakesEffectOnceBothFilesAreIn() throws IOException {
        Certificates.Issued live = authority.server("old", Certificates.P256);
        Certificates.Issued renewed = authority.server("renewed", Certificates.P256);
        start("reload-interval=20ms", "certificate=" + live.certificate(), "key=" + live.key());
        PtTlsSocket before = assessed("web-1");

        Files.copy(renewed.certificate(), live.certificate(), REPLACE_EXISTING);
        await().pollDelay(Duration.ofMillis(100)).untilAsserted(() -> assertServes("CN=old"));
        Files.copy(renewed.key(), live.key(), REPLACE_EXISTING);
        eventually(() -> assertServes("CN=renewed"));

        // Connections go to the event loops in turn.
        for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
            assertServes("CN=renewed");
        }
        assess(before, BatchType.CRETRY);
        assertThat(connect(authority.client("/CN=db-1", authority), HOME).logIn())
                .isTrue();
    }

    @Test
    void aNewClientAuthorityTakesThePlaceOfTheOld() throws IOException {
        Path trusted = Files.copy(authority.ca(), directory.resolve("trusted.pem"));
        Certificates successor = Certificates.create(directory, "successor");
        start("reload-interval=20ms", "client-ca=" + trusted);
        SSLContext ofOld = authority.client("/CN=db-1", authority);
        assertThat(connect(ofOld, HOME).logIn()).isTrue();

        Files.copy(successor.ca(), trusted, REPLACE_EXISTING);

        eventually(() -> assertThat(
                        connect(successor.client("/CN=db-2", authority), HOME).logIn())
                .isTrue());
        assertThat(connect(ofOld, HOME).logIn()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE"})
    void readsFilesAsWindowsSavesThem(String encoding) throws IOException {
        Certificates.Issued files = authority.server("windows", Certificates.P256);
        for (Path file : List.of(files.certificate(), files.key())) {
            String text = "\uFEFFBag Attributes\n" + Files.readString(file);
            Files.writeString(file, text.replace("\n", "\r\n"), Charset.forName(encoding));
        }
        start("certificate=" + files.certificate(), "key=" + files.key());
        assertServes("CN=windows");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void readsKeysInTheirTraditionalForm(boolean rsa) {
        Certificates.Issued files = authority.server("plain", rsa ? List.of("-newkey", "rsa:2048") : Certificates.P256);
        Path key = directory.resolve("traditional.key");
        Programs.run("openssl", "pkey", "-traditional", "-in", files.key(), "-out", key);
        start("certificate=" + files.certificate(), "key=" + key);
        assertServes("CN=plain");
    }

    @Test
    void refusesToStartOnFilesThatCannotWork() {
        Path otherKey = authority.server("other", Certificates.P256).key();
        Path encrypted = directory.resolve("encrypted.key");
        Programs.run(
                "openssl", "pkey", "-aes128", "-passout", "pass:word", "-in", serverFiles.key(), "-out", encrypted);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> start("key=" + otherKey))
                .withMessageContaining("the key does not belong to the first certificate");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> start("key=" + encrypted))
                .withMessageContaining("the key is encrypted");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> start("client-ca=" + directory.resolve("missing.pem")))
                .withMessageContainingAll("muster.gateway.pt-tls.client-ca", "missing.pem");
    }

    /** With a new context each time, since a resumed session shows the certificate that it began with. */
    private void assertServes(String subject) {
        try (PtTlsSocket socket = connect(Pem.trusting(authority.ca()), HOME)) {
            assertThat(socket.serverCertificate().getSubjectX500Principal().getName())
                    .isEqualTo(subject);
        }
    }
}
