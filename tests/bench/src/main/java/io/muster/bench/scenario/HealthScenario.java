package io.muster.bench.scenario;

import io.muster.bench.load.KafkaEcho;
import io.muster.bench.load.Load;
import io.muster.bench.load.RadiusClient;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.FreeRadius;
import io.muster.bench.site.Kind;
import io.muster.bench.site.Site;
import io.muster.cli.simulation.Desktop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Statements of Health over RADIUS, beside FreeRADIUS with the same client and the same messages. */
public final class HealthScenario {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final List<Integer> PEER_IN_FLIGHT = List.of(16, 64, 200);
    private static final int MOST_IN_FLIGHT = 2000;
    private static final int BUFFER_BYTES_EACH = 1000;
    private static final int FEW_IN_FLIGHT = 16;
    private static final int ROUNDS = 3;
    private static final int LIGHT_LOAD = 200;

    private final Plan plan;
    private final Report report;
    private final int inFlight;

    public HealthScenario(Plan plan, Report report) throws IOException {
        // No request is sent twice, so all of them must fit the gateway's socket.
        String buffer =
                Files.readAllLines(Path.of("/proc/sys/net/core/rmem_max")).get(0);
        inFlight = (int) Math.min(MOST_IN_FLIGHT, Long.parseLong(buffer) / BUFFER_BYTES_EACH);
        this.plan = plan;
        this.report = report;
    }

    /** The gateway, one validator and the broker. */
    public void answered() throws Exception {
        report.heading("SoH over RADIUS: the gateway, a validator and the broker");
        try (Site site = Sites.apart(plan, "radius", Kind.GATEWAY, Kind.VALIDATOR_WSH);
                RadiusClient client = client(site)) {
            Load.Work work = statements(client, true);
            warmUp(work);
            Optional<Double> peer = peerRate(site);
            List<Run> runs = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                runs.add(Run.of(site.processes(), () -> Load.closed(inFlight, plan.run(), Long.MAX_VALUE, work)));
                report.figure("Muster, %d in flight: %s", inFlight, runs.get(round));
            }
            runs.sort(Comparator.comparingDouble(run -> run.timing().perSecond()));
            double median = runs.get(ROUNDS / 2).timing().perSecond();
            peer.ifPresent(rate ->
                    report.target(median >= rate, "%.2f times the rate of FreeRADIUS (at least 1)", median / rate));
            latency(site, work);
        }
    }

    /** All five services, so that each verdict is also stored and compared with the one before. */
    public void stored() throws Exception {
        report.heading("SoH over RADIUS: all five services");
        try (Site site = Sites.whole(plan, "radius-stored");
                Backlog backlog = new Backlog(site);
                RadiusClient client = client(site)) {
            Load.Work work = statements(client, true);
            warmUp(work);
            backlog.drain();
            Run flatOut = Run.drained(site, backlog, () -> Load.closed(inFlight, plan.run(), Long.MAX_VALUE, work));
            report.figure("Muster, flat out: %s; %,.0f/s until all were stored", flatOut, flatOut.storedPerSecond());
            Optional<Double> peer = peerRate(site);
            if (peer.isPresent()) {
                double ratio = flatOut.storedPerSecond() / peer.get();
                Optional<Steady> steady = Steady.tryAt(peer.get() / 2, flatOut, plan, site, backlog, work);
                steady.ifPresent(run -> report.figure("Muster, at half that: %s", run));
                report.target(
                        steady.filter(Steady::holds).isPresent(),
                        "no growing lag at half the rate of FreeRADIUS (flat out it stores %.2f times that rate)",
                        ratio);
            }
        }
    }

    /** In rounds, since the end of the first makes the client's JVM compile its loop again. */
    private void warmUp(Load.Work work) throws InterruptedException {
        for (int round = 0; round < ROUNDS; round++) {
            Load.closed(inFlight, plan.warmUp().dividedBy(ROUNDS), Long.MAX_VALUE, work);
        }
    }

    private void latency(Site site, Load.Work work) throws Exception {
        report.heading("SoH over RADIUS: latency at " + LIGHT_LOAD + "/s");
        Run bare;
        try (KafkaEcho echo = new KafkaEcho(plan.workspace(), site)) {
            bare = lightly(site, number -> echo.ask());
        }
        report.figure(
                "A bare Kafka request and reply: p50 %.1f ms, p99 %.1f ms",
                bare.timing().millis(50), bare.timing().millis(99));
        Run muster = lightly(site, work);
        report.figure("Muster: %s", muster);
        double ratio = muster.timing().millis(50) / bare.timing().millis(50);
        report.target(ratio <= 2, "p50 %.2f times the bare one (at most 2)", ratio);
        report.target(
                muster.timing().millis(99) < 50,
                "p99 %.1f ms (under 50)",
                muster.timing().millis(99));
    }

    /** Full load runs the code for each batch too seldom to warm it, so few are in flight for this warm-up. */
    private Run lightly(Site site, Load.Work work) throws Exception {
        Load.closed(FEW_IN_FLIGHT, plan.warmUp().dividedBy(2), Long.MAX_VALUE, work);
        Load.paced(LIGHT_LOAD, plan.run(), work);
        return Run.of(site.processes(), () -> Load.paced(LIGHT_LOAD, plan.run(), work));
    }

    /** Its best among several levels of concurrency, taken while Muster is warm and idle. */
    private Optional<Double> peerRate(Site site) throws Exception {
        if (!FreeRadius.isInstalled()) {
            report.figure("Skipped the comparison: install Debian's freeradius for it.");
            return Optional.empty();
        }
        try (FreeRadius peer = FreeRadius.start(plan.workspace(), site.radiusSecret());
                RadiusClient client = new RadiusClient(peer.port(), site.radiusSecret(), TIMEOUT)) {
            Load.Work work = statements(client, false);
            Load.closed(PEER_IN_FLIGHT.get(0), plan.run(), Long.MAX_VALUE, work);
            double best = 0;
            for (int level : PEER_IN_FLIGHT) {
                Run run = Run.of(
                        List.of(peer.server().handle()), () -> Load.closed(level, plan.run(), Long.MAX_VALUE, work));
                report.figure("FreeRADIUS, %d in flight: %s", level, run);
                best = Math.max(best, run.timing().perSecond());
            }
            return Optional.of(best);
        }
    }

    /** The machines take turns. One in five is unhealthy. */
    private Load.Work statements(RadiusClient client, boolean needsResponse) {
        return number -> {
            int machine = number % plan.endpoints();
            Desktop state = switch (machine % 10) {
                case 0 -> Desktop.FIREWALL_OFF;
                case 1 -> Desktop.SIGNATURES_OLD;
                default -> Desktop.HEALTHY;
            };
            return client.ask("bench-desktop-" + machine + ".example.org", state)
                    .thenAccept(answer -> {
                        boolean right = state == Desktop.HEALTHY ? answer.admitted() : answer.quarantined();
                        if (!right || (needsResponse && !answer.isJudged())) {
                            throw new IllegalStateException("A desktop that is " + state + " got " + answer);
                        }
                    });
        };
    }

    private static RadiusClient client(Site site) throws Exception {
        return new RadiusClient(site.doors().get(0).radius(), site.radiusSecret(), TIMEOUT);
    }
}
