package io.muster.e2e.events;

import static io.muster.e2e.harness.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubscriptionsIT {
    private final Muster muster = Muster.shared();
    private final Api api = muster.api();
    private final Machine machine = new Machine(muster.broker(), Scratch.name("web"));

    @Test
    void eachSubscriberGetsItsOwnSliceFromTheMomentItWasCreated() {
        Map<String, ?> openssl = Map.of("endpoints", List.of(machine.id()), "software", List.of("open*"));
        try (Subscriber all = Subscriber.to(machine.id(), Map.of())) {
            machine.snapshot("openssl=1", "bash=5");
            try (Subscriber late = Subscriber.to(machine.id(), Map.of("format", "avro"));
                    Subscriber patching = Subscriber.to(machine.id(), Map.of("filter", openssl))) {
                new Machine(muster.broker(), Scratch.name("other")).snapshot().events("+openssl=9");
                machine.events("-openssl=1", "+openssl=2").repeat().snapshot("curl=8");
                late.awaitExactly("-openssl=1", "+openssl=2", "+curl=8");
                machine.verdict().verdict().verdict("no-curl");

                all.awaitExactly("baseline", "-openssl=1", "+openssl=2", "+curl=8", "compliant", "noncompliant");
                assertThat(late.events()).isEqualTo(all.events().subList(1, 6));
                patching.awaitExactly("-openssl=1", "+openssl=2");
                assertThat(muster.broker().records(patching.topic()))
                        .map(record -> Event.tree(record.value()).get("data"))
                        .map(data -> data.get("transition").asText() + " "
                                + data.get("otherVersion").asText())
                        .containsExactly("upgrade 2", "upgrade 1");
            }
        }
    }

    @Test
    void anUpgradeThatAnAgentSeesReachesTheSubscriber() {
        try (ScratchAgent agent = new ScratchAgent(muster, "web");
                Subscriber subscriber = Subscriber.to(agent.name(), Map.of())) {
            agent.system().install("openssl", "3.0.9-1");
            agent.connect();
            eventually(() -> assertThat(Event.words(subscriber.events())).contains("baseline", "compliant"));

            agent.system().install("openssl", "3.0.11-1");

            eventually(() -> assertThat(muster.broker().records(subscriber.topic()))
                    .map(record -> Event.tree(record.value()).get("data"))
                    .filteredOn(data -> data.has("action"))
                    .map(data -> Stream.of("action", "version", "transition", "otherVersion")
                            .map(member -> data.get(member).asText())
                            .toList())
                    .containsExactlyInAnyOrder(
                            List.of("deleted", "3.0.9-1", "upgrade", "3.0.11-1"),
                            List.of("created", "3.0.11-1", "upgrade", "3.0.9-1")));
        }
    }

    @Test
    void theCurrentStateMeetsTheChangesThatRaceWithIt() {
        machine.snapshot("p0=1");
        CompletableFuture<Subscriber> subscribing =
                CompletableFuture.supplyAsync(() -> Subscriber.to(machine.id(), Map.of("start", "current")));
        int packages = 1;
        while (!subscribing.isDone() && packages < 200) {
            machine.events("+p" + packages++ + "=1");
            LockSupport.parkNanos(Duration.ofMillis(10).toNanos());
        }
        try (Subscriber cmdb = subscribing.join()) {
            machine.events("+p" + packages + "=1");
            List<String> expected = IntStream.rangeClosed(0, packages)
                    .mapToObj(number -> "+p" + number + "=1")
                    .toList();

            eventually(() -> assertThat(Event.words(cmdb.events())).containsExactlyInAnyOrderElementsOf(expected));
            assertThat(cmdb.events()).map(Event::initial).startsWith(true).endsWith(false);
        }
    }

    @Test
    void deletingOneRemovesItsTopicAndFreesItsName() throws Exception {
        Subscriber first = Subscriber.to(machine.id(), Map.of());
        Map<String, ?> again = Map.of("name", first.name(), "filter", Map.of("endpoints", List.of(machine.id())));
        machine.snapshot("bash=5");
        first.awaitExactly("baseline");
        api.post("/subscriptions", again).expect(409);
        api.post("/subscriptions", Map.of("name", first.name().toUpperCase(Locale.ROOT)))
                .expect(409);
        assertThat(api.items("/subscriptions"))
                .map(item -> item.get("name").asText())
                .contains(first.name());

        api.delete(first.route()).expect(204);

        api.get(first.route()).expect(404);
        try (Admin admin =
                Admin.create(Map.of("bootstrap.servers", muster.broker().address()))) {
            eventually(() -> assertThat(admin.listTopics().names().get()).doesNotContain(first.topic()));
        }
        try (Subscriber second =
                new Subscriber(api.post("/subscriptions", again).expect(201).json())) {
            machine.events("+curl=8");
            second.awaitExactly("+curl=8");
        }
    }

    @Test
    void aRecordThatCannotBeReadIsSetAsideAndTheEndpointGoesOnToItsDeletion() {
        try (Subscriber subscriber = Subscriber.to(machine.id(), Map.of())) {
            muster.broker().send(Topics.REPORTS.name(), machine.id(), "not Avro".getBytes(UTF_8));
            machine.snapshot("bash=5");
            subscriber.awaitExactly("baseline");
            assertThat(muster.broker().values(Topics.DEAD_LETTERS, machine.id()))
                    .filteredOn(letter -> letter.getConsumer().equals("muster.subscription-service"))
                    .singleElement()
                    .satisfies(letter -> assertThat(letter.getCause()).contains("Not a readable InventoryReport"));

            eventually(() -> api.get("/endpoints/" + machine.id()).expect(200));
            api.delete("/endpoints/" + machine.id()).expect(204);
            subscriber.awaitExactly("baseline", "deleted");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                            | name
            {"name":"two words"}                                          | name
            {"name":"x","format":"xml"}                                   | format
            {"name":"x","start":"yesterday"}                              | start
            {"name":"x","filter":{"types":["created"]}}                   | filter.types[0]
            {"name":"x","filter":{"endpoints":["a",""]}}                  | filter.endpoints[1]
            {"name":"x","filter":{"software":[null]}}                     | filter.software[0]
            {"name":"x","filter":{"software":{"name":"bash"}}}            | filter.software
            {"name":"x","filter":{"endpoint":["a"]}}                      | filter.endpoint
            {"name":"x","webhook":{}}                                     | webhook.url
            """)
    void aBadRequestNamesItsFieldAndCreatesNothing(String body, String field) {
        JsonNode problem = api.post("/subscriptions", body).expect(400).json();

        assertThat(problem.path("field").asText()).isEqualTo(field);
        api.get("/subscriptions/x").expect(404);
    }
}
