package io.muster.e2e.upgrade;

import static io.muster.e2e.harness.Eventually.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.events.Event;
import io.muster.e2e.events.EventStreamClient;
import io.muster.e2e.events.Receiver;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.e2e.health.Statements;
import io.muster.schemas.Topics;
import io.muster.testing.RadClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One data directory with its endpoints and subscribers, and what its clients remember from before the upgrade. */
final class Installation implements AutoCloseable {
    static final String PC = "soh:pc";
    static final String ADVISORY = "TEST-1";
    static final byte[] UNREADABLE = "not Avro".getBytes(UTF_8);
    /** Enough for a report to travel in parts. */
    static final int MANY_PACKAGES = 2500;

    private static final Map<String, String> SETTINGS = Map.of("MUSTER_WEBHOOKS_ALLOW", "http://127.0.0.1:*");
    private static final String FIRST_POLICY = """
            software:
              - {id: no-telnet, forbid: {name: "telnetd*"}}
              - {id: no-ftp, forbid: {name: ftpd}, labels: {env: prod}}
            """;
    static final String POLICY = FIRST_POLICY + """
              - {id: patched, vulnerable: {severity: high}, remediation: Upgrade it.}
            """;

    final Release release;
    final Muster muster;
    final Receiver steadyWebhook = new Receiver(204);
    /** It goes down under the release, so that events wait for it at the upgrade. */
    final Receiver laggingWebhook = new Receiver(204);
    /** Tokens and webhook secrets, by name. */
    final Map<String, String> secrets = new HashMap<>();

    final Answers answers = new Answers();
    final List<Event> streamed = new ArrayList<>();
    final List<String> fedVerdicts = new ArrayList<>();
    JsonNode openApi;
    String streamPosition;
    String feedCursor;
    Instant upgradedAt;

    ScratchAgent web;
    ScratchAgent db;
    ScratchAgent large;
    ScratchAgent revoked;
    ScratchAgent deleted;

    Installation(Release release) {
        this.release = release;
        muster = new Muster(release.launcher(), Scratch.directory("data-of-" + release));
    }

    void fillUnderTheRelease() throws Exception {
        muster.start(SETTINGS, "--no-agent");
        subscribe();
        issueTokens();
        try (EventStreamClient stream = new EventStreamClient(muster, "", "")) {
            assertThat(stream.next()).isEqualTo("ready");
            streamPosition = stream.lastId();
        }
        assessTheFleet();
        Instant earlier = Instant.now();
        changePolicy();
        takeCursors();
        changeSoftware();
        leaveWorkUnconsumed();
        recordAnswers(earlier);
    }

    void upgrade() throws IOException {
        db.connect();
        muster.close();
        // With no server, this change goes only into the log of the release's agent.
        Path log = db.system().beside("state/events.log");
        long logged = Files.size(log);
        db.system().install("zsh", "5.9");
        eventually(() -> assertThat(Files.size(log)).isGreaterThan(logged));
        db.close();

        upgradedAt = Instant.now();
        muster.useLauncher(Muster.LAUNCHER).start(SETTINGS, "--no-agent");
    }

    Api api() {
        return muster.api();
    }

    /** Returns the access that the NAS is told to give. */
    List<String> sendOverRadius(String statement) {
        return new RadClient(muster.radiusPort(), muster.radiusSecret())
                .ask(RadClient.SIGNED, RadClient.soh(statement))
                .values("MS-Quarantine-State");
    }

    ScratchAgent withManyPackages(String prefix) {
        ScratchAgent agent = releasedAgent(prefix);
        String entry = "Package: %s-%d\nStatus: install ok installed\nArchitecture: amd64\nVersion: 1.0\n";
        agent.system()
                .write(
                        "var/lib/dpkg/status",
                        IntStream.range(0, MANY_PACKAGES)
                                .mapToObj(n -> entry.formatted(prefix, n))
                                .collect(Collectors.joining("\n")));
        return agent;
    }

    static void assess(ScratchAgent agent, String result) {
        Child run = agent.once();
        assertThat(run.out()).as("%s", run).startsWith("Result: " + result);
    }

    void awaitStored(String endpoint, String result, String... failedRules) {
        eventually(() -> {
            JsonNode stored =
                    api().get("/endpoints/" + Api.encode(endpoint)).expect(200).json();
            assertThat(stored.path("result").asText()).as("%s", stored).isEqualTo(result);
            assertThat(stored.path("failedRules")).map(JsonNode::asText).containsExactlyInAnyOrder(failedRules);
        });
    }

    static void awaitSoftware(ScratchAgent agent, String... software) {
        eventually(() -> assertThat(agent.storedSoftware()).containsExactlyInAnyOrder(software));
    }

    void awaitJudgedAgain() {
        eventually(() -> assertThat(api().get("/policy/status")
                        .json()
                        .get("awaitingVerdict")
                        .asInt())
                .isZero());
    }

    List<Event> changes() {
        return muster.broker().records(Topics.CHANGES.name()).stream()
                .map(record -> Event.ofAvro(record.value()))
                .toList();
    }

    @Override
    public void close() {
        muster.close();
        steadyWebhook.close();
        laggingWebhook.close();
    }

    private void subscribe() {
        Map<String, Object> filter = Map.of("software", List.of("curl", "libexample"));
        api().post("/subscriptions", Map.of("name", "json")).expect(201);
        api().post("/subscriptions", Map.of("name", "avro", "format", "avro")).expect(201);
        api().post("/subscriptions", Map.of("name", "filtered", "filter", filter))
                .expect(201);
        Map.of("steady", steadyWebhook, "lagging", laggingWebhook).forEach((name, receiver) -> {
            Map<String, Object> request = new HashMap<>(receiver.webhook());
            request.put("name", name);
            JsonNode created = api().post("/subscriptions", request).expect(201).json();
            secrets.put(name, created.at("/webhook/secret").asText());
        });
    }

    private void issueTokens() {
        issue("/tokens", Map.of("name", "viewer", "role", "viewer", "expiresIn", "P90D"));
        issue("/tokens", Map.of("name", "revoked", "role", "operator"));
        api().delete("/tokens/revoked").expect(204);
        issue("/join-tokens", Map.of("name", "rollout", "maxUses", 2, "labels", Map.of("env", "test")));
        muster.anonymous()
                .as(secrets.get("rollout"))
                .post("/join", Map.of("endpoint", "joined-1"))
                .expect(201);
    }

    private void issue(String route, Map<String, Object> request) {
        JsonNode issued = api().post(route, request).expect(201).json();
        secrets.put((String) request.get("name"), issued.get("token").asText());
    }

    private void assessTheFleet() {
        muster.setPolicy(FIRST_POLICY);
        api().post("/advisories/import", """
                {"id": "%s", "aliases": ["CVE-2020-0001"], "summary": "A hole", "modified": "2020-01-01T00:00:00Z",
                 "published": "%s", "affected": [{
                   "package": {"ecosystem": "Debian:12", "name": "libexample"},
                   "ecosystem_specific": {"urgency": "high"},
                   "ranges": [{"type": "ECOSYSTEM", "events": [{"introduced": "0"}, {"fixed": "1.10"}]}]}]}
                """.formatted(ADVISORY, Instant.now())).expect(200);
        web = releasedAgent("web");
        db = releasedAgent("db");
        revoked = releasedAgent("revoked");
        deleted = releasedAgent("deleted");
        label(web, Map.of("env", "prod", "team", "blå"));
        web.system().install("curl", "7.88");
        db.system().install("ftpd", "1.0").install("libexample", "1.9");
        for (ScratchAgent agent : List.of(web, db, revoked, deleted)) {
            agent.system().install("bash", "5.2", "gnu-bash");
            assess(agent, "compliant");
            awaitStored(agent.name(), "compliant");
        }
        assertThat(sendOverRadius(Statements.healthy("pc"))).containsExactly("Full-Access");
        awaitStored(PC, "compliant");

        awaitSoftware(deleted, "bash 5.2");
        eventually(() ->
                assertThat(Event.byEndpoint(changes()).get(deleted.name())).hasSize(2));
        api().delete("/endpoints/" + deleted.name()).expect(204);
        api().delete("/enrollments/" + revoked.name()).expect(204);
        muster.broker().send(Topics.REPORTS.name(), "unreadable", UNREADABLE);
    }

    private void changePolicy() {
        muster.setPolicy("# Only a comment is new.\n" + FIRST_POLICY);
        assertThat(muster.setPolicy(POLICY)).isEqualTo(3);
        awaitStored(db.name(), "noncompliant", "patched");
        awaitJudgedAgain();
    }

    /** Both stop short of the end, so main must go on within what the release stored. */
    private void takeCursors() throws IOException {
        JsonNode page =
                api().get("/verdicts/feed?tail=1000&limit=1000").expect(200).json();
        page.get("items").forEach(verdict -> fedVerdicts.add(verdict.get("id").asText()));
        feedCursor = page.get("next").asText();
        try (EventStreamClient stream = new EventStreamClient(muster, "", streamPosition)) {
            assertThat(stream.next()).isEqualTo("ready");
            while (streamed.size() < 7) {
                streamed.add(stream.nextChange());
            }
            streamPosition = stream.lastId();
        }
    }

    private void changeSoftware() {
        awaitDelivered("lagging", laggingWebhook);
        laggingWebhook.answer(Receiver.DOWN);
        web.system().install("telnetd", "0.17");
        assess(web, "noncompliant");
        web.system().install("curl", "8.0");
        assess(web, "noncompliant");
        awaitSoftware(web, "bash 5.2", "curl 8.0", "telnetd 0.17");
        awaitStored(web.name(), "noncompliant", "no-telnet");
        eventually(() -> assertThat(Event.byEndpoint(changes()).get(web.name())).hasSize(6));
        awaitDelivered("steady", steadyWebhook);
    }

    /** A webhook may repeat what it has not yet committed, which a lag of 0 rules out. */
    private void awaitDelivered(String subscription, Receiver receiver) {
        eventually(() -> {
            assertThat(receiver.accepted()).containsExactlyInAnyOrderElementsOf(changes());
            assertThat(api().get("/subscriptions/" + subscription)
                            .json()
                            .get("lag")
                            .asLong())
                    .isZero();
        });
    }

    private void leaveWorkUnconsumed() throws Exception {
        OpenTransaction.begin(muster.broker(), List.of(Topics.REPORTS.name(), Topics.VERDICTS.name()));
        web.system().remove("telnetd");
        assess(web, "compliant");
        large = withManyPackages("large");
        assess(large, "compliant");
        assertThat(sendOverRadius(Statements.firewallOff("pc"))).containsExactly("Quarantine");
        label(db, Map.of("env", "prod"));

        awaitSoftware(web, "bash 5.2", "curl 8.0", "telnetd 0.17");
        api().get("/endpoints/" + large.name()).expect(404);
    }

    private void recordAnswers(Instant earlier) {
        String software = "/endpoints/" + web.name() + "/software";
        openApi = api().get("/openapi?format=json").expect(200).json();
        List<String> routes = Answers.routes(
                openApi,
                Map.of(
                        "endpoints", List.of(web.name(), db.name(), revoked.name(), PC),
                        "enrollments", List.of(web.name(), revoked.name(), "joined-1"),
                        "subscriptions", List.of("avro", "filtered", "steady", "lagging"),
                        "policy", List.of("0", "1", "2", "3", "current"),
                        "advisories", List.of(ADVISORY),
                        "vulnerabilities", List.of(ADVISORY, "CVE-2020-0001"),
                        "records", api().get(software).json().findValuesAsText("contentHash")));
        routes.addAll(List.of(
                software + "?at=" + earlier,
                "/endpoints/" + web.name() + "/diff?from=" + earlier,
                "/endpoints?label=env%3Dprod",
                "/endpoints?rule=patched",
                "/endpoints?software=curl&version=8.0",
                "/software?name=bash",
                "/verdicts?changed=true"));
        for (String list : List.of("/endpoints", "/enrollments", "/software", "/products", "/verdicts")) {
            routes.add(list + "?limit=2");
        }
        routes.addAll(List.of(software + "?limit=1", "/endpoints/" + web.name() + "/changes?limit=1"));
        routes.forEach(route -> answers.record(api(), route));
        // Each start adds an entry at the top, so the first page cannot stay the same.
        answers.record(api(), "/audit?limit=1");
        answers.forget("/audit?limit=1");
    }

    private ScratchAgent releasedAgent(String prefix) {
        return new ScratchAgent(muster, prefix).useJar(release.agentJar());
    }

    private void label(ScratchAgent agent, Map<String, String> labels) {
        api().put("/endpoints/" + agent.name() + "/labels", labels).expect(200);
    }
}
