package io.muster.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.muster.agent.host.Digest;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joining over HTTPS, and how it fails. The end-to-end tests join the real store. */
class JoiningTest {
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final StringWriter err = new StringWriter();
    private ScratchSystem system;
    private Certificates.Identity identity;
    private HttpsServer store;
    private volatile int status;
    private volatile String body = "{\"errors\":[{\"detail\":\"x\"}],\"detail\":\"Not now.\"}";

    @BeforeEach
    void startStore(@TempDir Path directory) throws IOException, GeneralSecurityException {
        system = new ScratchSystem(directory);
        system.write("etc/hostname", "Web-1\n");
        Files.writeString(system.beside("token"), "token\n");
        identity = Certificates.issue(directory, "DNS:localhost");
        store = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        store.setHttpsConfigurator(new HttpsConfigurator(identity.context()));
        store.createContext("/", this::answer);
        store.start();
    }

    @AfterEach
    void stopStore() {
        store.stop(0);
    }

    @Test
    void anOutageIsAnErrorARefusalIsWrongUsageAndEachClaimIsTheSame() throws IOException {
        status = 503;
        assertThat(join("https", "--ca=" + identity.pem())).isEqualTo(4);
        status = 409;
        assertThat(join("https", "--ca=" + identity.pem())).isEqualTo(2);

        String password = Files.readString(system.beside("state/password")).strip();
        String claim = "/api/v1/join Bearer token {\"endpoint\":\"web-1\",\"passwordHash\":\""
                + Digest.sha256(password.getBytes(UTF_8)) + "\"}";
        assertThat(requests).containsExactly(claim, claim);
        assertThat(err.toString()).contains("could not join as web-1", "answered 409: Not now.");
    }

    @Test
    void theGatewayMayHaveAnotherAuthorityThanTheWebServer(@TempDir Path directory)
            throws IOException, GeneralSecurityException {
        Certificates.Identity gateway = Certificates.issue(directory, "DNS:localhost");
        system.install("bash", "5.2");
        Files.writeString(Files.createDirectories(system.beside("state")).resolve("password"), "secret");
        try (ScriptedServer server =
                new ScriptedServer(gateway.context(), new PbMessage.Assessment(AssessmentResult.COMPLIANT))) {
            status = 201;
            body = "{\"endpoint\":\"web-1\",\"server\":\"localhost:%d\",\"ca\":\"%s\"}"
                    .formatted(server.port(), Files.readString(gateway.pem()).replaceAll("\\R", "\\\\n"));

            assertThat(join("https", "--ca=" + identity.pem())).as("%s", err).isZero();
        }
    }

    @Test
    void theTokenFollowsNoRedirect() {
        status = 307;

        assertThat(join("https", "--ca=" + identity.pem())).isEqualTo(2);
        assertThat(requests).hasSize(1);
    }

    @Test
    void theTokenGoesToNoServerThatIsNotTrusted() {
        assertThat(join("https")).isEqualTo(4);
        assertThat(join("ftp")).isEqualTo(2);

        assertThat(requests).isEmpty();
        assertThat(err.toString()).contains("certification path", "--join-url must start with https://");
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            requests.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().getFirst("Authorization") + " "
                    + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
            byte[] answer = body.getBytes(UTF_8);
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(status, answer.length);
            exchange.getResponseBody().write(answer);
        }
    }

    private int join(String scheme, String... options) {
        List<String> arguments = new ArrayList<>(List.of(
                "--join-url=" + scheme + "://localhost:" + store.getAddress().getPort() + "/",
                "--join-token-file=" + system.beside("token"),
                "--root=" + system.root(),
                "--state=" + system.beside("state"),
                "--once"));
        arguments.addAll(List.of(options));
        return Agent.run(arguments, Map.of(), new PrintWriter(err, true), new PrintWriter(err, true));
    }
}
