package io.muster.store.control.advisories;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FeedTest {
    private final List<String> imported = new ArrayList<>();
    private HttpServer server;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/all.json", exchange -> {
            exchange.getResponseHeaders().add("ETag", "\"1\"");
            boolean known = "\"1\"".equals(exchange.getRequestHeaders().getFirst("If-None-Match"));
            answer(exchange, known ? 304 : 200, known ? "" : "records");
        });
        server.createContext("/moved", exchange -> {
            exchange.getResponseHeaders().add("Location", "/all.json");
            answer(exchange, 302, "");
        });
        server.createContext("/private", exchange -> {
            boolean admitted =
                    "Basic bWU6c2VjcmV0".equals(exchange.getRequestHeaders().getFirst("Authorization"));
            answer(exchange, admitted ? 200 : 403, "private records");
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void importsAgainOnlyWhatHasChanged() {
        Feed.FetchResult first = feed("", "/moved").fetch(null, this::importAll);
        Feed.FetchResult second = feed("", "/moved").fetch(first.etag(), this::importAll);

        assertThat(List.of(first, second)).containsOnly(new Feed.FetchResult("\"1\"", null));
        assertThat(imported).containsExactly("records");
    }

    @Test
    void logsInAndNeverShowsItsSecrets() {
        Feed feed = feed("me:secret@", "/private?key=secret");

        assertThat(feed.fetch(null, this::importAll).error()).isNull();
        assertThat(imported).containsExactly("private records");
        assertThat(feed.name() + feed).doesNotContain("secret").endsWith("/private");
    }

    @Test
    void saysWhyAFetchFailed() {
        assertThat(feed("", "/private").fetch("\"1\"", this::importAll))
                .isEqualTo(new Feed.FetchResult(null, "The server answered 403."));
        assertThat(imported).isEmpty();
    }

    @Test
    void aCopyThatWasNotImportedWholeIsFetchedAgain() {
        ImportReport broken = new ImportReport(
                3, 3, 0, 0, 0, 0, 1, List.of(new ImportReport.FileError("all.zip", "it ends too early")));

        assertThat(feed("", "/all.json").fetch(null, body -> broken))
                .isEqualTo(new Feed.FetchResult(null, "3 records were read and 1 refused. all.zip: it ends too early"));
    }

    @Test
    void refusesAUrlThatItCannotFetch() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Feed(URI.create("gs://osv-vulnerabilities/Debian/all.zip")))
                .withMessageContaining("muster.advisories.urls");
    }

    private Feed feed(String login, String path) {
        return new Feed(URI.create(
                "http://" + login + "127.0.0.1:" + server.getAddress().getPort() + path));
    }

    private ImportReport importAll(InputStream body) {
        try {
            imported.add(new String(body.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new ImportReport(1, 1, 0, 0, 0, 0, 0, List.of());
    }

    private static void answer(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(status, body.isEmpty() ? -1 : body.length());
            if (!body.isEmpty()) {
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
        }
    }
}
