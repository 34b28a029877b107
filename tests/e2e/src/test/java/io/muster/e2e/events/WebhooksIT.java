package io.muster.e2e.events;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WebhooksIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final String site = Scratch.name("site");
    private final Machine machine = new Machine(muster.broker(), site + "-a");

    @Test
    void oneThatIsDownGetsAllItMissedAndHoldsUpNoOther() {
        try (Receiver healthy = new Receiver(204);
                Receiver down = new Receiver(Receiver.DOWN);
                Receiver silent = new Receiver(Receiver.SILENT);
                Subscriber ofHealthy = Subscriber.to(site + "-*", healthy.webhook());
                Subscriber ofDown = Subscriber.to(site + "-*", down.webhook());
                Subscriber ofSilent = Subscriber.to(site + "-*", silent.webhook())) {
            // More than a webhook holds in memory, so the rest must wait on its topic.
            String[] installs =
                    IntStream.range(0, 60).mapToObj(n -> "+p" + n + "=1").toArray(String[]::new);
            IntStream.range(0, 10)
                    .forEach(n -> new Machine(muster.broker(), site + "-" + n)
                            .snapshot()
                            .events(installs));

            eventually(() -> assertThat(healthy.accepted()).hasSize(610));
            Map<String, List<String>> expected = Event.byEndpoint(ofHealthy.events());
            assertThat(Event.byEndpoint(healthy.accepted())).isEqualTo(expected);
            assertThat(Event.words(silent.attempts())).containsOnly("baseline");
            eventually(() -> {
                JsonNode status = ofDown.status();
                assertThat(status.at("/webhook/status").asText()).isEqualTo("failing");
                assertThat(status.at("/webhook/lastError").textValue()).isNotBlank();
                assertThat(status.get("lag").asLong()).isBetween(610L, 630L);
            });
            assertThat(ofSilent.status().get("lag").asLong()).isGreaterThanOrEqualTo(610);

            down.answer(200);

            eventually(() -> assertThat(Event.byEndpoint(down.accepted())).isEqualTo(expected));
            assertThat(down.attempts()).hasSizeGreaterThan(610).hasSameElementsAs(healthy.accepted());
            down.verifySignatures(ofDown.created().at("/webhook/secret").asText());
            eventually(() -> {
                JsonNode status = ofDown.status();
                assertThat(status.at("/webhook/status").asText()).isEqualTo("ok");
                assertThat(status.get("lag").asLong()).isZero();
                assertThat(status.get("webhook").has("secret")).isFalse();
            });
        }
    }

    @Test
    void aReplaySendsTheSameEventsAgainAndRevivesOneThatWasGone() {
        try (Receiver receiver = new Receiver(200);
                Subscriber subscriber = Subscriber.to(machine.id(), receiver.webhook())) {
            machine.snapshot();
            eventually(() -> assertThat(receiver.accepted()).hasSize(1));
            Instant from = Instant.now();
            machine.events("+a=1");
            eventually(() -> assertThat(receiver.accepted()).hasSize(2));
            receiver.answer(410);
            machine.events("+b=1");
            eventually(
                    () -> assertThat(subscriber.status().at("/webhook/status").asText())
                            .isEqualTo("gone"));
            receiver.answer(200);

            api.post(subscriber.route() + "/replay", Map.of("from", from.toString()))
                    .expect(200);

            eventually(() ->
                    assertThat(Event.words(receiver.accepted())).containsExactly("baseline", "+a=1", "+a=1", "+b=1"));
            assertThat(receiver.accepted().get(2)).isEqualTo(receiver.accepted().get(1));
        }
    }

    @Test
    void aTargetOffTheAllowListIsRefused() {
        try (Receiver receiver = new Receiver(200)) {
            Map<String, ?> target = Map.of("url", receiver.url().replace("http:", "https:"));

            JsonNode problem = api.post("/subscriptions", Map.of("name", site, "webhook", target))
                    .expect(400)
                    .json();

            assertThat(problem.get("detail").asText()).startsWith("webhook.url: is not on the allow-list");
        }
    }
}
