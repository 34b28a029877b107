package io.muster.bench.scenario;

import io.muster.bench.load.Catalog;
import io.muster.bench.load.Load;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.OneProcess;
import io.muster.bench.site.Site;
import java.time.Duration;
import java.util.concurrent.Callable;

/** The same work with ten times the records, the rules or the subscribers. */
public final class ScalingScenario {
    private static final int USUAL_RECORDS = 2000;
    private static final int ENDPOINTS = 30;
    private static final int PUSHES = 5000;
    private static final double MOST = 12;

    private final Plan plan;
    private final Report report;
    private int fleets;

    private record Cost(Run run, double allocated) {
        double seconds() {
            return run.timing().elapsed().plus(run.drain()).toMillis() / 1e3;
        }
    }

    public ScalingScenario(Plan plan, Report report) {
        this.plan = plan;
        this.report = report;
    }

    public void run() throws Exception {
        report.heading("Ten times the size");
        try (Site site = new OneProcess(plan.workspace(), "scaling");
                Backlog backlog = new Backlog(site)) {
            Fleet.setRules(site, Fleet.USUAL_RULES);
            for (int round = 0; round < 3; round++) {
                join(site, backlog, new Catalog(USUAL_RECORDS, 1 + round / 2));
            }
            Catalog usual = new Catalog(USUAL_RECORDS, 3);
            Catalog tenfold = new Catalog(10 * USUAL_RECORDS, 4);
            Cost usualNew = join(site, backlog, usual);
            Cost usualKnown = join(site, backlog, usual);
            compare("2,000 and 20,000 records, of new software", usualNew, join(site, backlog, tenfold));
            compare("2,000 and 20,000 records, of known software", usualKnown, join(site, backlog, tenfold));
            join(site, backlog, usual);

            Fleet.setRules(site, 500);
            Cost fewRules = join(site, backlog, usual);
            Fleet.setRules(site, 5000);
            compare("500 and 5,000 rules", fewRules, join(site, backlog, usual));

            Fleet.setRules(site, Fleet.USUAL_RULES);
            subscribers(site, backlog);
        }
    }

    private void subscribers(Site site, Backlog backlog) throws Exception {
        try (Fleet fleet = new Fleet(site, "pushing", 300, new Catalog(USUAL_RECORDS))) {
            fleet.withholdTags(0);
            fleet.visit(0, fleet.size(), 16, true).checked();
            Callable<Run> pushes = () -> Run.drained(
                    site, backlog, () -> Load.closed(100, Duration.ofMinutes(5), PUSHES, i -> fleet.push(1)));
            Changes.subscribe(site, 0, 100);
            pushes.call();
            Cost few = cost(site, pushes);
            Changes.subscribe(site, 100, 1000);
            pushes.call();
            compare("100 and 1,000 subscribers", few, cost(site, pushes));
        }
    }

    private Cost join(Site site, Backlog backlog, Catalog catalog) throws Exception {
        try (Fleet fleet = new Fleet(site, "fleet" + ++fleets, ENDPOINTS, catalog)) {
            backlog.drain();
            return cost(site, () -> Run.drained(site, backlog, () -> fleet.visit(0, fleet.size(), 2, false)));
        }
    }

    private static Cost cost(Site site, Callable<Run> work) throws Exception {
        double before = site.api().allocated();
        Run run = work.call();
        return new Cost(run, site.api().allocated() - before);
    }

    private void compare(String sizes, Cost usual, Cost tenfold) {
        double time = tenfold.seconds() / usual.seconds();
        double cpu = tenfold.run().cpuMicros() / usual.run().cpuMicros();
        double allocated = tenfold.allocated() / usual.allocated();
        double resident = (double) tenfold.run().mebibytes() / usual.run().mebibytes();
        report.target(
                time <= MOST && cpu <= MOST && allocated <= MOST && resident <= MOST,
                "%s: %.1f times the time, %.1f the CPU, %.1f the allocation, %.1f the resident memory (12)",
                sizes,
                time,
                cpu,
                allocated,
                resident);
    }
}
