package io.muster.e2e.upgrade;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.upgrade.Installation.PC;
import static io.muster.e2e.upgrade.Installation.assess;
import static io.muster.e2e.upgrade.Installation.awaitSoftware;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.events.Event;
import io.muster.e2e.events.EventStreamClient;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.e2e.health.Statements;
import io.muster.schemas.Parts;
import io.muster.schemas.Topics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Main on the data directory of each release. The tests run in order, and each builds on those before it, so read the
 * first failure first. The name does not end in IT, so that only {@code .ci/upgrade} runs it.
 */
@ParameterizedClass(name = "from {0}")
@MethodSource("io.muster.e2e.upgrade.Release#withPrograms")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class UpgradeCheck {
    private static Installation site;
    private static ScratchAgent newcomer;

    private final Release release;
    private final Muster muster = site.muster;
    private final Api api = site.api();

    UpgradeCheck(Release release) {
        this.release = release;
    }

    @BeforeParameterizedClassInvocation
    @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    static void fillAndUpgrade(Release release) throws Exception {
        site = new Installation(release);
        site.fillUnderTheRelease();
        site.upgrade();
    }

    @AfterParameterizedClassInvocation
    static void stop() {
        site.close();
    }

    @Test
    @Order(1)
    void theApiAnswersAsTheReleaseDid() {
        assertThat(site.answers.size()).isGreaterThan(100);
        eventually(() ->
                assertThat(site.answers.differences(api)).containsExactlyInAnyOrderElementsOf(Corrections.of(site)));
        assertThat(OpenApiChanges.breaking(
                        site.openApi, api.get("/openapi?format=json").json()))
                .isEmpty();
    }

    @Test
    @Order(2)
    void whatTheReleaseLeftUnconsumedIsTakenIn() {
        assertThat(api.get("/endpoints/" + site.large.name()).status())
                .as("held back until now")
                .isEqualTo(404);

        OpenTransaction.abort(muster.broker());
        site.laggingWebhook.answer(204);

        awaitSoftware(site.web, "bash 5.2", "curl 8.0");
        site.awaitStored(site.web.name(), "compliant");
        site.awaitStored(site.db.name(), "noncompliant", "no-ftp", "patched");
        site.awaitStored(PC, "noncompliant", "firewall");
        site.awaitStored(site.revoked.name(), "unknown", "revoked");
        eventually(() -> assertThat(site.large.storedSoftware()).hasSize(Installation.MANY_PACKAGES));
        site.awaitJudgedAgain();
    }

    @Test
    @Order(3)
    void credentialsHoldAndRevokedOnesStayRevoked() {
        Api viewer = muster.anonymous().as(site.secrets.get("viewer"));
        viewer.get("/endpoints").expect(200);
        viewer.put("/policy", "{}").expect(403);
        muster.anonymous().as(site.secrets.get("revoked")).get("/endpoints").expect(401);

        Api joining = muster.anonymous().as(site.secrets.get("rollout"));
        joining.post("/join", Map.of("endpoint", site.deleted.name())).expect(409);
        joining.post("/join", Map.of("endpoint", "joined-2")).expect(201);
        joining.post("/join", Map.of("endpoint", "one-too-many")).expect(403);

        assertThat(site.revoked.once().status()).isEqualTo(4);
        assertThat(site.deleted.once().status()).isEqualTo(4);
        api.get("/endpoints/" + site.deleted.name()).expect(404);
    }

    @Test
    @Order(4)
    void theReleasedAgentGoesOnAndIsJudgedByTheStoredPolicyAndAdvisories() {
        try (ScratchAgent web = site.web) {
            Child process = web.connect();
            web.awaitResult("compliant");
            web.system().install("libexample", "1.8");
            web.awaitResult("noncompliant");

            assertThat(process.out()).contains(Installation.ADVISORY);
            assertThat(process.err()).isEmpty();
            awaitSoftware(web, "bash 5.2", "curl 8.0", "libexample 1.8");
            site.awaitStored(web.name(), "noncompliant", "patched");
            assertThat(history(web))
                    .containsExactly(
                            "1 created telnetd",
                            "2 deleted curl",
                            "3 created curl",
                            "4 deleted telnetd",
                            "5 created libexample");
        }
        newcomer = site.withManyPackages("newcomer");
        assess(newcomer, "compliant");
        eventually(() -> assertThat(newcomer.storedSoftware()).hasSize(Installation.MANY_PACKAGES));
    }

    /** Only the log knows of zsh, which is gone again before any server hears of it. */
    @Test
    @Order(5)
    void theNewAgentOpensTheReleasedAgentsLog() {
        ScratchAgent db = site.db.useJar(ScratchAgent.JAR);
        db.system().remove("zsh").remove("libexample");

        Child run = db.once();

        assertThat(run.err()).isEmpty();
        awaitSoftware(db, "bash 5.2", "ftpd 1.0");
        site.awaitStored(db.name(), "noncompliant", "no-ftp");
        assertThat(history(db)).containsExactly("1 created zsh", "2 deleted libexample", "3 deleted zsh");
    }

    @Test
    @Order(6)
    void theReleasedCommandLineReadsAndChanges() throws IOException {
        String web = site.web.name();
        assertThat(cli("endpoints", "--result", "noncompliant"))
                .contains(web, PC)
                .doesNotContain(newcomer.name());
        assertThat(cli("endpoints", "show", web)).contains("patched", "Upgrade it.");
        assertThat(cli("endpoints", "changes", web)).contains("telnetd");
        assertThat(cli("software", "curl")).contains("8.0");
        assertThat(cli("verdicts", web)).contains("noncompliant");
        assertThat(cli("vulnerabilities", "--endpoint", web)).contains(Installation.ADVISORY);
        assertThat(cli("subscriptions", "list")).contains("steady", "lagging");
        assertThat(cli("tokens", "create", "grafana", "--role", "viewer")).contains("muster_");
        assertThat(cli("enroll", "by-hand")).contains("muster-agent");
        assertThat(cli("audit")).contains("/tokens");
        assertThat(cli("policy", "get")).isEqualTo(Installation.POLICY);
        cli("endpoints", "label", web, "team-", "tier=1");
        assertThat(api.get("/endpoints/" + web + "/labels").json())
                .isEqualTo(Api.JSON.valueToTree(Map.of("env", "prod", "tier", "1")));

        Path policy = Scratch.directory("policy").resolve("policy.yaml");
        Files.writeString(policy, Installation.POLICY + "health: {firewall: false}\n");
        assertThat(cli("policy", "dry-run", policy)).contains(PC);
        cli("policy", "apply", policy);
        assertThat(api.get("/policy").json().get("version").asInt()).isEqualTo(4);
    }

    /** The policy that was just applied no longer asks for a firewall. */
    @Test
    @Order(7)
    void aStoredStatementOfHealthIsJudgedAgainAndRadiusAnswers() {
        site.awaitStored(PC, "compliant");
        site.awaitJudgedAgain();
        assertThat(site.sendOverRadius(Statements.firewallOff("pc"))).containsExactly("Full-Access");
    }

    @Test
    @Order(8)
    void eachChangeIsOneEvent() {
        Map<String, List<String>> software = Map.of(
                site.web.name(),
                        List.of(
                                "baseline",
                                "+telnetd 0.17",
                                "-curl 7.88",
                                "+curl 8.0",
                                "-telnetd 0.17",
                                "+libexample 1.8"),
                site.db.name(), List.of("baseline", "+zsh 5.9", "-libexample 1.9", "-zsh 5.9"),
                site.deleted.name(), List.of("baseline", "deleted"),
                site.revoked.name(), List.of("baseline"),
                site.large.name(), List.of("baseline"),
                newcomer.name(), List.of("baseline"));
        Map<String, List<String>> verdicts = Map.of(
                site.web.name(),
                List.of("compliant", "noncompliant", "compliant", "noncompliant"),
                site.db.name(),
                List.of("compliant", "noncompliant", "noncompliant", "noncompliant"),
                PC,
                List.of("compliant", "noncompliant", "compliant"),
                site.deleted.name(),
                List.of("compliant"),
                site.revoked.name(),
                List.of("compliant", "unknown"),
                site.large.name(),
                List.of("compliant"),
                newcomer.name(),
                List.of("compliant"));
        Predicate<Event> verdict = event -> event.words().matches("(non)?compliant|unknown");

        // A verdict may overtake the changes that caused it, so the two kinds are held apart.
        eventually(() -> {
            List<Event> changes = site.changes();
            assertThat(words(changes, verdict.negate())).isEqualTo(software);
            assertThat(words(changes, verdict)).isEqualTo(verdicts);
            assertThat(changes).map(Event::id).doesNotHaveDuplicates();
        });
    }

    @Test
    @Order(9)
    void subscribersTopicsHaveNoGapAndNoRepeat() {
        assertIsEveryChange(events("json", Event::ofJson));
        assertIsEveryChange(events("avro", Event::ofAvro));
        assertThat(words(events("filtered", Event::ofJson), event -> true))
                .isEqualTo(Map.of(
                        site.web.name(), List.of("-curl 7.88", "+curl 8.0", "+libexample 1.8"),
                        site.db.name(), List.of("-libexample 1.9")));
    }

    @Test
    @Order(10)
    void webhooksHaveNoGapAndNoRepeatAndKeepTheirSecrets() {
        eventually(() -> assertIsEveryChange(site.steadyWebhook.accepted()));
        eventually(() -> assertIsEveryChange(site.laggingWebhook.accepted()));
        site.steadyWebhook.verifySignatures(site.secrets.get("steady"));
        site.laggingWebhook.verifySignatures(site.secrets.get("lagging"));
    }

    @Test
    @Order(11)
    void theEventStreamGoesOnFromTheReleasesPosition() throws IOException {
        List<Event> events = new ArrayList<>(site.streamed);
        int due = site.changes().size();
        try (EventStreamClient stream = new EventStreamClient(muster, "", site.streamPosition)) {
            assertThat(stream.next()).isEqualTo("ready");
            while (events.size() < due) {
                events.add(stream.nextChange());
            }
        }
        assertIsEveryChange(events);
    }

    @Test
    @Order(12)
    void theVerdictFeedGoesOnFromTheReleasesCursor() {
        assertThat(site.fedVerdicts).isNotEmpty();
        eventually(() -> {
            List<String> fed = new ArrayList<>(site.fedVerdicts);
            String cursor = site.feedCursor;
            JsonNode page;
            do {
                page = api.get("/verdicts/feed?limit=3&cursor=" + Api.encode(cursor))
                        .expect(200)
                        .json();
                page.get("items").forEach(verdict -> fed.add(verdict.get("id").asText()));
                cursor = page.get("next").asText();
            } while (!page.get("items").isEmpty());

            assertThat(fed)
                    .containsExactlyInAnyOrderElementsOf(muster.broker().records(Topics.VERDICTS.name()).stream()
                            .filter(record -> !record.key().equals(site.deleted.name()))
                            .map(record -> Topics.VERDICTS
                                    .codec()
                                    .decode(record.value())
                                    .getId())
                            .distinct()
                            .toList());
        });
    }

    @Test
    @Order(13)
    void aNewSubscriberStartsFromTheStateThatTheReleaseBuilt() {
        Map<String, ?> filter = Map.of("endpoints", List.of(site.web.name(), site.deleted.name()));
        api.post("/subscriptions", Map.of("name", "late", "start", "current", "filter", filter))
                .expect(201);

        eventually(() -> {
            Map<String, List<String>> words = words(events("late", Event::ofJson), Event::initial);
            assertThat(words).containsOnlyKeys(site.web.name());
            assertThat(words.get(site.web.name()))
                    .containsExactlyInAnyOrder("+bash 5.2", "+curl 8.0", "+libexample 1.8", "noncompliant");
        });
    }

    @Test
    @Order(14)
    void onlyUnreadableRecordsBecomeDeadLetters() {
        muster.broker().send(Topics.REPORTS.name(), "unreadable-too", Installation.UNREADABLE);

        eventually(() ->
                assertThat(muster.broker().records(Topics.DEAD_LETTERS.name())).anyMatch(UpgradeCheck::isMains));
        assertThat(muster.broker().records(Topics.DEAD_LETTERS.name()))
                .map(record -> Topics.DEAD_LETTERS.codec().decode(record.value()))
                .allSatisfy(letter -> assertThat(letter.getValue())
                        .as("%.1000s", letter)
                        .isEqualTo(ByteBuffer.wrap(Installation.UNREADABLE)));
    }

    @Test
    @Order(15)
    void theReleasedSchemasJarReadsEveryPublicTopicAsMainDoes() throws Exception {
        assertThat(muster.broker().records(Topics.REPORTS.name()))
                .as("reports in parts")
                .filteredOn(record -> Parts.asPart(record.value()).isPresent())
                .map(ConsumerRecord::key)
                .contains(site.large.name(), newcomer.name());

        try (SchemasJar released = new SchemasJar(release, "avro");
                SchemasJar main = new SchemasJar(Release.MAIN, "avro")) {
            assertThat(released.topics()).hasSizeGreaterThanOrEqualTo(5);
            for (String topic : released.topics()) {
                List<ConsumerRecord<String, byte[]>> records = muster.broker().records(topic).stream()
                        .filter(record -> !Arrays.equals(record.value(), Installation.UNREADABLE))
                        .toList();
                assertThat(records).as("what main wrote on %s", topic).anyMatch(UpgradeCheck::isMains);
                assertThat(Answers.differences(released.decode(topic, records), main.decode(topic, records)))
                        .as(topic)
                        .isEmpty();
            }
        }
    }

    private static boolean isMains(ConsumerRecord<?, ?> record) {
        return record.timestamp() > site.upgradedAt.toEpochMilli();
    }

    /** Each event once, and in order for each endpoint. */
    private static void assertIsEveryChange(List<Event> events) {
        assertThat(events.stream().collect(groupingBy(Event::endpoint)))
                .isEqualTo(site.changes().stream().collect(groupingBy(Event::endpoint)));
    }

    /** By endpoint, with each software identifier cut to a name and a version. */
    private static Map<String, List<String>> words(List<Event> events, Predicate<Event> kind) {
        Function<Event, String> brief = event -> event.words().replaceAll("muster__deb_(.*)_(.*)_amd64", "$1 $2");
        return events.stream().filter(kind).collect(groupingBy(Event::endpoint, mapping(brief, toList())));
    }

    private List<Event> events(String subscription, Function<byte[], Event> format) {
        return muster.broker().records(Topics.subscriber(subscription).name()).stream()
                .map(record -> format.apply(record.value()))
                .toList();
    }

    /** A new epoch would show as changes without event IDs. */
    private List<String> history(ScratchAgent agent) {
        return api.items("/endpoints/" + agent.name() + "/changes").stream()
                .map(change -> change.get("eid") + " " + change.get("action").asText() + " "
                        + change.get("name").asText())
                .toList();
    }

    private String cli(Object... arguments) {
        List<Object> command = new ArrayList<>(List.of(release.launcher()));
        command.addAll(List.of(arguments));
        Map<String, String> environment = Map.of("MUSTER_DATA", muster.data().toString());
        return Child.start(muster.data().getParent(), environment, command).succeeded();
    }
}
