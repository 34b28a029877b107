package io.muster.e2e.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.io.IOException;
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
        try (EventStreamClient client = open("", "")) {
            assertThat(client.next()).isEqualTo("ready");
            machine.snapshot().events("+a=1", "+b=1");
            assertThat(client.next()).isEqualTo("baseline");
            assertThat(client.next()).isEqualTo("+a=1");
            lastId = client.lastId();
        }
        machine.events("-a=1");

        try (EventStreamClient client = open("", lastId)) {
            assertThat(client.next()).isEqualTo("ready");
            assertThat(client.next()).isEqualTo("+b=1");
            assertThat(client.next()).isEqualTo("-a=1");
        }
        try (EventStreamClient client = open("&tail=1&software=b", "")) {
            assertThat(client.next()).isEqualTo("ready");
            assertThat(client.next()).isEqualTo("+b=1");
        }
    }

    @Test
    void aPositionThatTheTopicDoesNotHaveIsAGap() throws IOException {
        try (EventStreamClient client = open("", "999999999-999999999")) {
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

    private EventStreamClient open(String query, String lastId) throws IOException {
        return new EventStreamClient(muster, "endpoint=" + machine.id() + query, lastId);
    }
}
