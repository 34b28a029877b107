package io.muster.bench.scenario;

import io.muster.bench.load.ByteCounter;
import io.muster.bench.load.Catalog;
import io.muster.bench.load.Endpoint;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.OneProcess;
import io.muster.bench.site.Site;
import io.muster.bench.site.Usage;
import java.time.Duration;
import java.util.List;

/** The life of a fleet on SWIMA: it joins, is asked about, reconnects, stays connected and changes. */
public final class FleetScenario {
    private static final int PACKAGES = 1500;
    private static final int WARMING_RECONNECTS = 3;
    private static final int AT_ONCE = 128;

    private final Plan plan;
    private final Report report;

    public FleetScenario(Plan plan, Report report) {
        this.plan = plan;
        this.report = report;
    }

    public void run() throws Exception {
        report.heading("A fleet of " + plan.endpoints() + " endpoints with " + PACKAGES + " packages each");
        try (Site site = Sites.whole(plan, "fleet");
                Backlog backlog = new Backlog(site)) {
            Fleet.setRules(site, Fleet.USUAL_RULES);
            try (Fleet fleet = new Fleet(site, "bench", plan.endpoints(), new Catalog(PACKAGES))) {
                join(site, backlog, fleet);
                new Questions(site, fleet, report).measure(plan.run());
                reconnect(site, backlog, fleet);
                Changes changes = new Changes(site, backlog, fleet, report);
                changes.fromDpkg(plan.workspace());
                changes.underLoad(plan);
            }
            if (site instanceof OneProcess up) {
                restart(up);
            }
        }
    }

    /** A twentieth of the fleet gives tags. A third of those, and half of the others, warm up. */
    private void join(Site site, Backlog backlog, Fleet fleet) throws Exception {
        int tagged = fleet.size() / 20;
        int warm = tagged + (fleet.size() - tagged) / 2;
        fleet.withholdTags(tagged);
        fleet.visit(tagged, tagged + 2, 1, false).checked();
        Run cold = Run.drained(site, backlog, () -> fleet.visit(tagged + 2, warm, AT_ONCE / 8, false));
        report.figure("The first inventories of identifiers, while the JVM compiles: %s", cold);
        fleet.visit(0, tagged / 3, 4, false).checked();
        // Java optimizes what runs once for a connection only after thousands of them.
        for (int round = 0; round < WARMING_RECONNECTS; round++) {
            fleet.visit(tagged, warm, AT_ONCE, false).checked();
        }
        backlog.drain();

        report.heading("A full inventory with a SWID tag for each package, on a new TLS connection");
        Run withTags = Run.drained(site, backlog, () -> fleet.visit(tagged / 3, tagged, 8, false));
        report.figure("%s; %.0f/s stored", withTags, withTags.storedPerSecond());

        report.heading("A full inventory of identifiers, on a new TLS connection");
        Run run = Run.drained(site, backlog, () -> fleet.visit(warm, fleet.size(), AT_ONCE, false));
        report.figure("%s", run);
        report.target(
                run.timing().perSecond() >= 100,
                "%.0f/s answered (100)",
                run.timing().perSecond());
        report.target(run.storedPerSecond() >= 50, "%.0f/s stored (50)", run.storedPerSecond());
        fleet.checkStored();
    }

    /** They stay connected from here on. */
    private void reconnect(Site site, Backlog backlog, Fleet fleet) throws Exception {
        report.heading("A reconnect with nothing changed, with a full TLS handshake");
        // The first gives tags, and the last does not.
        long bytes = Math.max(reconnectBytes(site, fleet.get(0)), reconnectBytes(site, fleet.get(fleet.size() - 1)));
        Run run = Run.drained(site, backlog, () -> fleet.visit(0, fleet.size(), AT_ONCE, true));
        report.figure("%s", run);
        report.target(
                run.timing().perSecond() >= 200, "%.0f/s (200)", run.timing().perSecond());
        report.target(bytes < 10_000, "%,d bytes in both directions (under 10,000)", bytes);
        long memory = Usage.mebibytes(List.of(site.gateway()));
        if (plan.apart()) {
            report.target(memory <= 1024, "the gateway holds them all in %,d MiB (1,024)", memory);
        } else {
            report.figure("With all connected, the one JVM has %,d MiB. --apart shows the gateway's own.", memory);
        }
    }

    private static long reconnectBytes(Site site, Endpoint endpoint) throws Exception {
        try (ByteCounter counter = new ByteCounter(site.doors().get(0).ptTls())) {
            endpoint.connect(counter.port()).pass().get();
            endpoint.close();
            return counter.awaitTotal();
        }
    }

    private void restart(OneProcess up) throws Exception {
        report.heading("./muster up, with that fleet's data");
        Duration ready = up.restart();
        up.api().get("/overview");
        long memory = Usage.mebibytes(up.processes());
        report.target(ready.toSeconds() < 20, "ready in %.1f s (20)", ready.toMillis() / 1e3);
        report.target(memory < 1024, "%,d MiB with PostgreSQL (1,024)", memory);
    }
}
