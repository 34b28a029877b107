package io.muster.validator.swima;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.inventory.Applied;
import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.inventory.Evidence;
import io.muster.core.internal.inventory.Inventory;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.schemas.Finding;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.schemas.internal.PreviousVerdict;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.validator.swima.conversation.Judge;
import io.muster.validator.swima.conversation.Step;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The real validator with a clock, its two topics as lists, and a store of one endpoint that reads them when told. */
final class Site {
    static final String ENDPOINT = "web-1";
    static final Judge LENIENT = judge(1, "{}");
    static final Judge NO_TELNET = judge(2, """
            software:
              - {id: no-telnet, forbid: {name: telnetd}, remediation: Remove it.}
            """);

    final List<InventoryReport> reports = new ArrayList<>();
    final List<Verdict> verdicts = new ArrayList<>();

    /** Each change that the store found, as "eid ACTION identifier". */
    final List<String> history = new ArrayList<>();

    Judge judge = NO_TELNET;
    boolean storeIsUp = true;
    boolean storeLags;

    private final Set<String> verdictIds = new HashSet<>();
    private Steps validator;
    private Instant now = Instant.parse("2026-01-01T00:00:00Z");
    private int requests;
    private Inventory stored = Inventory.EMPTY;
    private Verdict currentVerdict;
    private Instant heardAt = Instant.MIN;
    private Instant emptyAt = Instant.EPOCH;
    private int reportsRead;
    private int verdictsRead;

    Site() {
        swapValidator();
    }

    static Judge judge(long version, String policy) {
        ActivePolicy active = new ActivePolicy(version, PolicyReader.read(policy));
        return Judge.under(active, endpoint -> Map.of(), new AdvisoryIndex(Duration.ofDays(90)));
    }

    /** The next request goes to a replica that remembers nothing. */
    void swapValidator() {
        validator = new Steps(endpoint -> CompletableFuture.completedFuture(copy(endpoint)), 256 << 20);
    }

    void dropCache() {
        validator.dropCache();
    }

    void pass(Duration time) {
        now = now.plus(time);
    }

    SwimaRequest.Builder request(SwimaTrigger trigger) {
        pass(Duration.ofMillis(1));
        return SwimaRequest.newBuilder()
                .setId("request-" + ++requests)
                .setEndpoint(ENDPOINT)
                .setReceivedAt(now)
                .setTrigger(trigger);
    }

    /** What the store sends after a change of policy. */
    SwimaRequest requestToJudgeAgain() {
        List<String> failedRules = currentVerdict.getFindings().stream()
                .filter(Finding::getEnforced)
                .map(Finding::getRule)
                .toList();
        return request(SwimaTrigger.REJUDGE)
                .setPrevious(new PreviousVerdict(currentVerdict.getResult(), failedRules, 0L))
                .build();
    }

    Step handle(SwimaRequest request) {
        return handle(List.of(request)).get(0);
    }

    List<Step> handle(List<SwimaRequest> batch) {
        List<Step> taken = new ArrayList<>();
        validator.take(batch, judge, taken::addAll);
        for (Step step : taken) {
            step.reports().stream()
                    .filter(report -> report.getEndpoint().equals(ENDPOINT))
                    .forEach(reports::add);
            Optional.ofNullable(step.verdict())
                    .filter(verdict -> verdict.getEndpoint().equals(ENDPOINT))
                    .ifPresent(verdicts::add);
        }
        if (!storeLags) {
            catchUp();
        }
        return taken;
    }

    void catchUp() {
        readReports(Integer.MAX_VALUE);
        readVerdicts(Integer.MAX_VALUE);
    }

    void readReports(int most) {
        for (int read = 0; read < most && reportsRead < reports.size(); read++) {
            Applied applied = stored.apply(reports.get(reportsRead++));
            stored = applied.inventory();
            applied.changes()
                    .forEach(change -> history.add(change.eid() + " " + change.action() + " "
                            + change.record().getSoftware().getSoftwareId()));
        }
    }

    /** Keeps the verdict that the real store would. */
    void readVerdicts(int most) {
        for (int read = 0; read < most && verdictsRead < verdicts.size(); read++) {
            Verdict verdict = verdicts.get(verdictsRead++);
            if (Doubts.isOfEmptyInventory(verdict)
                    && Evidence.time(verdict.getFacts()).isAfter(emptyAt)) {
                emptyAt = Evidence.time(verdict.getFacts());
            }
            if (verdictIds.add(verdict.getId()) && replacesStanding(verdict)) {
                currentVerdict = verdict;
                heardAt = verdict.getRejudged() ? heardAt : verdict.getTime();
            }
        }
    }

    void readReportsAgain() {
        reportsRead = 0;
    }

    Inventory stored() {
        return stored;
    }

    /** Each as "name version", or as its identifier when it has no name. */
    List<String> storedSoftware() {
        return stored.records().stream()
                .map(SoftwareRecord::getSoftware)
                .map(software -> software.getName()
                        .map(name -> name + " " + software.getVersion().orElseThrow())
                        .orElse(software.getSoftwareId()))
                .toList();
    }

    /** Null until the store has read a verdict. */
    Verdict currentVerdict() {
        return currentVerdict;
    }

    private boolean replacesStanding(Verdict verdict) {
        if (currentVerdict == null) {
            return true;
        }
        boolean notOlder = !verdict.getTime().isBefore(currentVerdict.getTime());
        return verdict.getRejudged()
                ? notOlder && !Evidence.isOlder(verdict.getFacts(), Evidence.time(currentVerdict.getFacts()))
                : notOlder || verdict.getTime().isAfter(heardAt);
    }

    private Optional<InventoryCopy> copy(String endpoint) {
        return stored.header()
                .filter(header -> storeIsUp && endpoint.equals(ENDPOINT))
                .map(header -> InventoryCopy.newBuilder(stored.toCopy(endpoint))
                        .setEmptyAt(emptyAt)
                        .build());
    }
}
