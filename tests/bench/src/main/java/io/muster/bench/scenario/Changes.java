package io.muster.bench.scenario;

import io.muster.bench.load.Endpoint;
import io.muster.bench.load.Load;
import io.muster.bench.load.Timing;
import io.muster.bench.load.TopicReader;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.Server;
import io.muster.bench.site.Site;
import io.muster.bench.site.Workspace;
import io.muster.embedded.internal.Loopback;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** From a change on a connected endpoint to the subscribers. */
record Changes(Site site, Backlog backlog, Fleet fleet, Report report) {
    private static final int DPKG_WARM_UP = 5;
    private static final int DPKG_RUNS = 100;
    private static final int SUBSCRIBERS = 100;
    private static final int CHANGES_PER_SECOND = 2000;
    private static final int IN_FLIGHT = 500;

    /** Each of the first hundred takes about one event in a hundred, by its endpoint or by its software. */
    static void subscribe(Site site, int from, int to) throws IOException, InterruptedException {
        for (int i = from; i < to; i++) {
            Map<String, List<String>> filter = i % 2 == 0
                    ? Map.of("endpoints", List.of("*" + (i % 100 / 10) + i % 10))
                    : Map.of(
                            "software", List.of("*tool" + i % 100 + "-*"), "types", List.of("muster.software.created"));
            site.api().subscribe("bench-" + i, i % 4 < 2 ? "json" : "avro", filter);
        }
    }

    /** The real agent, watching a system of 1,500 packages that the real dpkg changes. */
    void fromDpkg(Workspace workspace) throws Exception {
        report.heading("From dpkg's end to a subscriber's topic, with " + fleet.size() + " endpoints connected");
        if (!Files.isExecutable(Path.of("/usr/bin/dpkg"))) {
            report.figure("Skipped: this machine has no dpkg.");
            return;
        }
        ScratchSystem system = new ScratchSystem(site.home());
        fleet.get(0).machine().installed().forEach(tag -> system.install(tag.name(), tag.version()));
        String topic = site.api()
                .subscribe(
                        "dpkg",
                        "json",
                        Map.of("endpoints", List.of("agent"), "types", List.of("muster.software.created")));
        BlockingQueue<Map.Entry<String, Long>> arrivals = new LinkedBlockingQueue<>();
        Histogram millis = new Histogram(3);
        try (Server agent = agent(workspace, system);
                TopicReader unused = new TopicReader(
                        site.kafka(),
                        topic,
                        record -> arrivals.add(
                                Map.entry(new String(record.value(), StandardCharsets.UTF_8), System.nanoTime())))) {
            agent.start().awaitOutput("compliant");
            for (int run = -DPKG_WARM_UP; run < DPKG_RUNS; run++) {
                String name = "fresh" + (run + DPKG_WARM_UP);
                system.dpkgInstall(name, "1.0");
                long finished = System.nanoTime();
                Map.Entry<String, Long> event = arrivals.poll(1, TimeUnit.MINUTES);
                if (event == null || !event.getKey().contains('"' + name + '"')) {
                    throw new IllegalStateException("The event for " + name + " did not come, but " + event);
                }
                if (run >= 0) {
                    millis.recordValue(Math.max(0, event.getValue() - finished) / 1_000_000);
                }
            }
        }
        report.target(
                millis.getValueAtPercentile(99) < 1000,
                "p50 %d ms, p99 %d ms of %d (under 1,000)",
                millis.getValueAtPercentile(50),
                millis.getValueAtPercentile(99),
                DPKG_RUNS);
    }

    void underLoad(Plan plan) throws Exception {
        report.heading(CHANGES_PER_SECOND + " changes/s, with " + SUBSCRIBERS + " subscribers");
        subscribe(site, 0, SUBSCRIBERS);
        int inFlight = Math.min(IN_FLIGHT, fleet.size() / 2);
        Load.closed(inFlight, plan.warmUp().dividedBy(3), Long.MAX_VALUE, number -> fleet.push(1));
        backlog.drain();
        for (int each : List.of(10, 1)) {
            fleet.startOver();
            Load.Work push = number -> fleet.push(each);
            Run flatOut = Run.drained(site, backlog, () -> closed(inFlight, plan, push));
            double most = flatOut.storedPerSecond() * each;
            report.figure("%d in a push, flat out: %s; %,.0f changes/s until all were delivered", each, flatOut, most);
            Optional<Steady> steady =
                    Steady.tryAt((double) CHANGES_PER_SECOND / each, flatOut, plan, site, backlog, push);
            steady.ifPresent(run -> report.figure("%d in a push, on schedule: %s", each, run));
            report.target(steady.filter(Steady::holds).isPresent(), "no growing lag with %d in a push", each);
        }
        fleet.checkStored();
        checkDelivered();
    }

    private static Timing closed(int inFlight, Plan plan, Load.Work work) throws InterruptedException {
        return Load.closed(inFlight, plan.run(), Long.MAX_VALUE, work);
    }

    /** The first subscriber takes the endpoints whose names end in 00. */
    private void checkDelivered() {
        long made = IntStream.range(0, fleet.size())
                .mapToObj(fleet::get)
                .filter(endpoint -> endpoint.name().endsWith("00"))
                .mapToLong(endpoint -> endpoint.machine().lastEid())
                .sum();
        AtomicLong delivered = new AtomicLong();
        new TopicReader(site.kafka(), "muster.subscriber.bench-0", record -> delivered.incrementAndGet()).close();
        if (delivered.get() != made) {
            throw new IllegalStateException("A subscriber got " + delivered + " events for " + made + " changes");
        }
    }

    private Server agent(Workspace workspace, ScratchSystem system) throws IOException, InterruptedException {
        List<String> command = Workspace.java();
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar"));
        command.add(
                workspace.checkout().resolve("agent/target/muster-agent.jar").toString());
        command.addAll(
                List.of("--server", Loopback.HOST + ":" + site.doors().get(0).ptTls(), "--ca", "ca.pem"));
        command.addAll(List.of(
                "--name",
                "agent",
                "--state",
                "agent-state",
                "--root",
                system.root().toString()));
        return new Server(
                "agent", site.home(), command, Map.of("MUSTER_AGENT_PASSWORD", Endpoint.enroll(site, "agent")));
    }
}
