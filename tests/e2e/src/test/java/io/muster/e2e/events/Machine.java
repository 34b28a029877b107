package io.muster.e2e.events;

import io.muster.e2e.harness.Broker;
import io.muster.schemas.Action;
import io.muster.schemas.Finding;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareEvent;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** Publishes for one endpoint what its validator would. A package is written "name=version". */
final class Machine {
    /** With an older one than the policy that an earlier test left, the store would have it judged again. */
    private static final long POLICY_VERSION = 1_000_000;

    private final Broker broker;
    private final String id;
    private final Set<String> installed = new LinkedHashSet<>();
    private InventoryReport last;
    private long eid;

    Machine(Broker broker, String id) {
        this.broker = broker;
        this.id = id;
    }

    String id() {
        return id;
    }

    List<String> installed() {
        return installed.stream().sorted().toList();
    }

    /** Reports the whole inventory, which has gained these packages. */
    Machine snapshot(String... gained) {
        installed.addAll(List.of(gained));
        return send(report(ReportKind.SNAPSHOT)
                .setLastEid(++eid)
                .setRecords(installed.stream().map(Machine::record).toList()));
    }

    /** Reports one run of events. Each is a package after "+" or "-". */
    Machine events(String... changes) {
        List<SoftwareEvent> events = new ArrayList<>();
        for (String change : changes) {
            String software = change.substring(1);
            Action action = change.startsWith("+") ? Action.CREATED : Action.DELETED;
            if (action == Action.CREATED) {
                installed.add(software);
            } else {
                installed.remove(software);
            }
            events.add(new SoftwareEvent(++eid, null, action, record(software)));
        }
        return send(report(ReportKind.EVENTS)
                .setFirstEid(events.get(0).getEid())
                .setLastEid(eid)
                .setEvents(events));
    }

    /** Delivers the last report again. */
    Machine repeat() {
        broker.send(Topics.REPORTS, id, last);
        return this;
    }

    Machine verdict(String... failedRules) {
        List<Finding> findings = List.of(failedRules).stream()
                .map(rule -> new Finding(rule, "It failed.", Result.NONCOMPLIANT, true, null, null))
                .toList();
        Verdict verdict = Verdict.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(id)
                .setValidator("swima")
                .setResult(findings.isEmpty() ? Result.COMPLIANT : Result.NONCOMPLIANT)
                .setPolicyVersion(POLICY_VERSION)
                .setTime(Instant.now())
                .setSubject(installed.size() + " software records")
                .setFindings(findings)
                .build();
        broker.send(Topics.VERDICTS, id, verdict);
        return this;
    }

    private InventoryReport.Builder report(ReportKind kind) {
        return InventoryReport.newBuilder()
                .setId(UUID.randomUUID().toString())
                .setEndpoint(id)
                .setReceivedAt(Instant.now())
                .setKind(kind)
                .setEpoch(1);
    }

    private Machine send(InventoryReport.Builder report) {
        last = report.build();
        return repeat();
    }

    private static SoftwareRecord record(String text) {
        String[] parts = text.split("=", -1);
        Software software = Software.newBuilder()
                .setSoftwareId(text)
                .setName(parts[0])
                .setVersion(parts[1])
                .build();
        return SoftwareRecord.newBuilder().setSoftware(software).build();
    }
}
