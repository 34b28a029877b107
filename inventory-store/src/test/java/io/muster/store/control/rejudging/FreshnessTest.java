package io.muster.store.control.rejudging;

import static io.muster.schemas.internal.ConnectionState.CLOSED;
import static io.muster.schemas.internal.ConnectionState.DROPPED;
import static io.muster.schemas.internal.ConnectionState.OPEN;
import static io.muster.schemas.internal.ConnectionState.SEND_ONLY;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.inventory.Doubts;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.LapseCause;
import io.muster.schemas.internal.Presence;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.WshRequest;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.policy.TestPolicies;
import io.muster.store.control.validators.RejudgeAction;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.LivenessReader;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.ingest.presence.PresenceWriter;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** The store's jobs on a real database. Times are in seconds, on a clock that runs a minute ahead of the real one. */
class FreshnessTest {
    private static final Duration DAY = Duration.ofDays(1);
    private static final String FIFTEEN = "freshness: [{maxAge: 15s}]";

    private final Instant start = Instant.now().plusSeconds(60).truncatedTo(ChronoUnit.SECONDS);
    private final Database database = TestDatabase.create();
    private final TestWriter writer = new TestWriter(database);
    private final Policies policies = TestPolicies.reader(database);
    private final LivenessReader liveness = new LivenessReader(new StoreSettings(DAY, DAY, DAY, DAY, DAY));
    private final Causes causes = new Causes(database, policies);
    private final FreshnessChecker checker = new FreshnessChecker(database, policies, liveness, 500);
    private final List<String> asked = new ArrayList<>();
    private long version;

    @Test
    void pastItsAgeAnEndpointIsSilentForBothValidatorsUntilItIsHeard() {
        putInForce(FIFTEEN);
        heard("a", "swima", 0);
        heard("a", "wsh", 0, "firewall");

        assertThat(run(15)).isEmpty();
        assertThat(run(17)).containsExactly("a wsh silent", "a swima silent");
        assertThat(standing()).containsExactly("a unknown");

        putInForce("freshness: [{maxAge: 1d}]");
        assertThat(run(18)).containsExactly("a wsh silent", "a swima silent");

        heard("a", "swima", 20);
        assertThat(run(21)).containsExactly("a wsh again");
    }

    @Test
    void theFirstEntryThatMatchesGivesTheAgeAndTheSettingTheRest() {
        putInForce("freshness: [{endpoints: a, maxAge: 1h}, {labels: {role: server}, maxAge: 15s}]");
        for (String id : List.of("a", "b", "c")) {
            heard(id, "swima", 0);
        }
        assertThat(run(100)).isEmpty();

        execute("INSERT INTO profile SELECT unnest(ARRAY['a', 'b']), '{\"role\": \"server\"}'");
        database.run(sql -> List.of("a", "b").forEach(id -> FreshnessTable.checkFirst(sql, id)));

        assertThat(run(101)).containsExactly("b swima silent");
        assertThat(run(3601)).containsExactly("a swima silent");
        assertThat(run(86_401)).containsExactly("c swima silent");
    }

    @Test
    void anEntryForOneSystemAlsoCoversAnEndpointThatNamesNone() {
        putInForce("freshness: [{os: debian 12, maxAge: 15s}]");
        store(verdict("debian", "swima", 0).setFacts(Map.of("osProduct", "Debian", "osVersion", "12 x86_64")));
        store(verdict("soh:pc", "wsh", 0).setFacts(Map.of("os", "Windows 6.1.7601 SP1")));
        heard("nameless", "swima", 0);

        assertThat(run(16)).containsExactlyInAnyOrder("debian swima silent", "nameless swima silent");
    }

    @Test
    void healthDoesNotRenewSoftwareAndSoftwareRenewsOnlyHealthThatIsNotRequired() {
        putInForce(FIFTEEN + "\nenforcement: {requireHealth: required}");
        heard("health-only", "swima", 0);
        heard("health-only", "wsh", 10);
        for (String id : List.of("optional", "required")) {
            heard(id, "wsh", 0);
            heard(id, "swima", 10);
        }

        assertThat(run(16)).containsExactly("required wsh silent", "health-only swima silent");
    }

    @Test
    void aConnectedEndpointIsAskedFirstAndIsSilentOnlyIfItDoesNotAnswer() {
        heard("live", "swima", 0);
        heard("frozen", "swima", 0);
        heard("strongswan", "swima", 0);
        report("one", 100, Map.of("live", OPEN, "frozen", OPEN, "strongswan", SEND_ONLY));
        putInForce(FIFTEEN);

        assertThat(run(100)).containsExactly("strongswan swima again");
        assertThat(asked).containsExactlyInAnyOrder("live", "frozen");

        heard("live", "swima", 101);
        assertThat(run(109)).as("the gateway has not been heard since").containsExactly("live swima again");

        report("one", 111, Map.of());
        assertThat(run(111)).containsExactly("frozen swima silent");
    }

    @Test
    void anEndpointThatMusterCutOffHasTimeToComeBackOnceThereIsAGateway() {
        putInForce(FIFTEEN);
        List.of("drained", "killed", "left").forEach(id -> heard(id, "swima", 0));
        report("old", 0, Map.of("drained", DROPPED, "killed", OPEN, "left", CLOSED));
        execute("UPDATE gateway SET heard_at = now() - interval '1 h'");
        execute("UPDATE connection SET changed_at = now() - interval '1 h'");
        report("new", 3600, Map.of());

        assertThat(writer.values("SELECT state AS value FROM current_connection"))
                .containsExactly("DROPPED", "DROPPED");
        assertThat(run(3600)).containsExactly("left swima silent");

        execute("UPDATE gateway SET steady_since = now() - interval '91 s'");
        report("new", 3700, Map.of());
        assertThat(run(3700)).containsExactlyInAnyOrder("drained swima silent", "killed swima silent");
    }

    @Test
    void aStoreThatLagsDeclaresNobodySilent() {
        putInForce(FIFTEEN);
        heard("a", "swima", 0);
        causes.fillBacklog();

        checker.checkDue(at(100), at(10));

        assertThat(dispatch(100)).isEmpty();
    }

    @Test
    void aVerdictFromTheEndpointOverrulesTheSilenceThatItRacedWith() {
        putInForce(FIFTEEN);
        heard("a", "swima", 0);
        causes.fillBacklog();
        checker.checkDue(at(16), at(16));
        heard("a", "swima", 14);

        store(Doubts.verdict(new Lapse(LapseCause.SILENT, at(0), at(0)))
                .setId("silence")
                .setEndpoint("a")
                .setValidator("swima")
                .setPolicyVersion(version)
                .setTime(at(16)));

        assertThat(standing()).containsExactly("a compliant");
    }

    @Test
    void aRevocationLastsUntilTheEndpointIsEnrolledAndHeardAgain() {
        heard("a", "swima", 0);
        execute("INSERT INTO enrollment (id, password_hash, created_at, revoked_at) VALUES ('a', '', now(), now())");
        assertThat(run(1)).containsExactly("a swima revoked");

        heard("a", "swima", 2);
        assertThat(run(3)).as("what was under way").containsExactly("a swima revoked");

        execute("UPDATE enrollment SET revoked_at = NULL, restored_at = '" + at(4) + "'");
        putInForce("{}");
        assertThat(run(5)).containsExactly("a swima revoked");

        heard("a", "swima", 6);
        assertThat(run(7)).isEmpty();
        assertThat(standing()).containsExactly("a compliant");
    }

    @Test
    void anUnreadablePolicyKeepsTheAgesAndTheNextOneLiftsOnlyItsOwnErrors() {
        putInForce("freshness: [{endpoints: short, maxAge: 15s}]");
        heard("short", "swima", 0);
        run(1);
        execute("INSERT INTO policy VALUES (2, 'fromTheFuture: true', 0, 'ann', now(), NULL)");
        version = 2;
        for (String rule : List.of("policy", "collector")) {
            store(verdict(rule, "swima", 2)
                    .setPolicyVersion(9)
                    .setResult(Result.ERROR)
                    .setFindings(List.of(new Finding(rule, "It failed.", Result.ERROR, true, null, null))));
        }
        assertThat(run(20)).contains("short swima silent");

        putInForce("{}");

        assertThat(run(21)).containsExactlyInAnyOrder("short swima silent", "policy swima again");
    }

    private void putInForce(String policy) {
        TestPolicies.store(database, policy, Instant.now());
        version++;
    }

    private void heard(String id, String validator, int second, String... failedRules) {
        store(verdict(id, validator, second, failedRules));
    }

    private Verdict.Builder verdict(String id, String validator, int second, String... failedRules) {
        return Verdict.newBuilder(TestWriter.verdict(id, 0, failedRules))
                .setId(UUID.randomUUID().toString())
                .setValidator(validator)
                .setPolicyVersion(version)
                .setTime(at(second));
    }

    private void store(Verdict.Builder verdict) {
        if (verdict.getValidator().equals("swima")) {
            writer.store(TestWriter.snapshot(verdict.getEndpoint(), 1, "bash"));
        }
        writer.store(verdict.build());
    }

    private void report(String gateway, int second, Map<String, ConnectionState> endpoints) {
        database.run(sql -> PresenceWriter.write(sql, new Presence(gateway, false, endpoints)));
        execute("UPDATE gateway SET heard_at = '" + at(second) + "' WHERE id = '" + gateway + "'");
    }

    /** Runs each job once, and returns the requests to judge. Those about a lapse get their verdict. */
    private List<String> run(int second) {
        causes.fillBacklog();
        asked.addAll(checker.checkDue(at(second), at(second)));
        return dispatch(second);
    }

    private List<String> dispatch(int second) {
        List<String> requests = new ArrayList<>();
        database.run(Backlog::dropAnswered);
        for (Validator validator : Validators.ALL) {
            for (RejudgeAction.Send<?> send : database.write(
                    sql -> Backlog.takeDue(sql, validator, policies.read(sql), liveness, 50, at(second)))) {
                Optional<Lapse> lapse = send.request() instanceof WshRequest health
                        ? health.getLapse()
                        : ((SwimaRequest) send.request()).getLapse();
                requests.add(send.endpoint() + " " + validator.name() + " "
                        + lapse.map(Doubts::finding).map(Finding::getRule).orElse("again"));
                lapse.map(Doubts::verdict)
                        .ifPresent(
                                verdict -> store(verdict.setId(UUID.randomUUID().toString())
                                        .setEndpoint(send.endpoint())
                                        .setValidator(validator.name())
                                        .setPolicyVersion(version)
                                        .setTime(at(second))));
            }
        }
        execute("DELETE FROM rejudging WHERE asked_at IS NOT NULL");
        return requests;
    }

    private List<String> standing() {
        return writer.values("SELECT id || ' ' || result AS value FROM endpoint ORDER BY id");
    }

    private void execute(String statement) {
        database.run(sql -> sql.statement(statement).update());
    }

    private Instant at(int second) {
        return start.plusSeconds(second);
    }
}
