package io.muster.e2e.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EventStreamIT {
    private final Muster muster = Muster.shared();
    private final Machine machine = new Machine(muster.broker(), Scratch.name("web"));

    @Test
    void aClientThatComesBackMissesNothingAndHearsNothingTwice() throws IOException {
        String lastId;
        try (Client client = new Client("", "")) {
            assertThat(client.next()).isEqualTo("ready");
            machine.snapshot().events("+a=1", "+b=1");
            assertThat(client.next()).isEqualTo("baseline");
            assertThat(client.next()).isEqualTo("+a=1");
            lastId = client.lastId;
        }
        machine.events("-a=1");

        try (Client client = new Client("", lastId)) {
            assertThat(client.next()).isEqualTo("ready");
            assertThat(client.next()).isEqualTo("+b=1");
            assertThat(client.next()).isEqualTo("-a=1");
        }
        try (Client client = new Client("&tail=1&software=b", "")) {
            assertThat(client.next()).isEqualTo("ready");
            assertThat(client.next()).isEqualTo("+b=1");
        }
    }

    @Test
    void aPositionThatTheTopicDoesNotHaveIsAGap() throws IOException {
        try (Client client = new Client("", "999999999-999999999")) {
            assertThat(client.next()).isEqualTo("gap");
            assertThat(client.next()).isEqualTo("ready");
        }
    }

    @Test
    void watchPrintsAChange() {
        try (Child watch = muster.cli("watch", "--endpoint", machine.id(), "--software", "openssl", "--count", 2)) {
            watch.awaitOutput("Watching");

            machine.snapshot("openssl=1").events("-openssl=1", "+openssl=2");

            assertThat(watch.succeeded()).contains("openssl 2 (upgrade from 1)");
        }
    }

    @ParameterizedTest
    @CsvSource({"type=created,type", "software=%00,software", "tail=101,tail", "lastEventId=x,Last-Event-ID"})
    void aBadParameterIsNamed(String query, String field) {
        assertThat(muster.api()
                        .get("/events?" + query)
                        .expect(400)
                        .json()
                        .path("field")
                        .asText())
                .isEqualTo(field);
    }

    private final class Client implements AutoCloseable {
        private final HttpURLConnection connection;
        private final BufferedReader lines;
        private String lastId;

        Client(String query, String lastId) throws IOException {
            URI uri = URI.create(muster.url() + "/api/v1/events?endpoint=" + machine.id() + query);
            connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
            connection.setRequestProperty("Authorization", "Bearer " + muster.token());
            connection.setRequestProperty("Accept", "text/event-stream");
            connection.setRequestProperty("Last-Event-ID", lastId);
            lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
        }

        /** The next event's name, or its words if it is a change. */
        String next() throws IOException {
            Map<String, String> fields = new HashMap<>();
            for (String line = lines.readLine(); !line.isEmpty() || fields.isEmpty(); line = lines.readLine()) {
                int colon = line.indexOf(':');
                if (colon > 0) {
                    fields.put(
                            line.substring(0, colon), line.substring(colon + 1).strip());
                }
            }
            lastId = fields.get("id");
            String name = fields.get("event");
            if (name == null) {
                return Event.ofJson(fields.get("data").getBytes(UTF_8)).words();
            }
            return name.equals("position") ? next() : name;
        }

        @Override
        public void close() {
            connection.disconnect();
        }
    }
}
