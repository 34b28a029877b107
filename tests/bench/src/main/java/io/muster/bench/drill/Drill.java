package io.muster.bench.drill;

import io.muster.bench.load.Catalog;
import io.muster.bench.load.RadiusClient;
import io.muster.bench.site.Backlog;
import io.muster.bench.site.Cluster;
import io.muster.bench.site.Kind;
import io.muster.bench.site.Site;
import io.muster.bench.site.Workspace;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** One run of the drill. */
public final class Drill {
    private static final Duration TIMEOUT = Duration.ofMinutes(3);
    private static final Duration RADIUS_TIMEOUT = Duration.ofSeconds(6);
    private static final int PACKAGES = 300;

    private final Cluster cluster;
    private final boolean brief;
    private final List<Client> clients = new ArrayList<>();
    private final List<LinuxClient> machines = new ArrayList<>();
    private final List<RadiusClient> relays = new ArrayList<>();
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final Map<String, Client.Wait> periods = new LinkedHashMap<>();

    private Drill(Cluster cluster, boolean brief) {
        this.cluster = cluster;
        this.brief = brief;
    }

    /** Prints as it goes, and returns whether every promise held. */
    public static boolean run(Workspace workspace, boolean brief) throws Exception {
        List<Kind> kinds = new ArrayList<>(List.of(Kind.values()));
        if (!brief) {
            kinds.addAll(List.of(Kind.GATEWAY, Kind.VALIDATOR_WSH, Kind.VALIDATOR_SWIMA, Kind.SUBSCRIPTION_SERVICE));
        }
        try (Cluster cluster = new Cluster(workspace, "drill", brief ? 1 : 3)) {
            System.out.printf(
                    Locale.ROOT,
                    "Starting Kafka (%d), the services (%d) and PostgreSQL in %s%n",
                    cluster.brokers().size(),
                    kinds.size(),
                    cluster.home());
            cluster.start(kinds);
            Drill drill = new Drill(cluster, brief);
            drill.startLoad();
            drill.inflict();
            drill.stopLoad();
            return drill.report();
        }
    }

    private void startLoad() throws Exception {
        Map<String, Object> rule = Map.of("id", "no-telnet", "forbid", Map.of("name", LinuxClient.FORBIDDEN + "*"));
        cluster.api().send("PUT", "/policy", Map.of("software", List.of(rule)));
        subscribers.add(new Subscriber(cluster, "everything", Map.of(), (endpoint, change) -> true));
        subscribers.add(new Subscriber(
                cluster, "sevens", Map.of("endpoints", List.of("*7")), (endpoint, change) -> endpoint.endsWith("7")));
        subscribers.add(new Subscriber(
                cluster,
                "removals",
                Map.of("types", List.of("muster.software.deleted")),
                (endpoint, change) -> change.type().endsWith(".deleted")));
        for (Site.Door door : cluster.doors()) {
            relays.add(new RadiusClient(door.radius(), cluster.radiusSecret(), RADIUS_TIMEOUT));
        }
        Catalog catalog = new Catalog(PACKAGES);
        for (int number = 1; number <= (brief ? 10 : 30); number++) {
            machines.add(new LinuxClient(cluster, number, catalog));
            clients.add(new DesktopClient(number, relays));
        }
        clients.addAll(machines);
        System.out.println("Starting " + clients.size() + " endpoints, half on PT-TLS and half on RADIUS");
        long began = System.nanoTime();
        clients.forEach(Client::start);
        awaitAll(client -> client.wasJudgedSince(began));
    }

    private void inflict() throws Exception {
        for (Fault fault : brief ? Fault.quickly(cluster) : Fault.inTurn(cluster)) {
            System.out.println(fault.name());
            long from = System.nanoTime();
            fault.action().run();
            // So that each fault meets a cluster at work, and not one that the last fault still stalls.
            long whole = System.nanoTime();
            awaitAll(client -> client.wasJudgedSince(whole));
            Thread.sleep(brief ? 0 : 10_000);
            periods.put(fault.name(), new Client.Wait(from, System.nanoTime()));
        }
    }

    private void stopLoad() throws Exception {
        clients.forEach(Client::finish);
        awaitAll(client -> !client.isRunning());
        machines.forEach(machine -> machine.endpoint.close());
        for (RadiusClient relay : relays) {
            relay.close();
        }
        try (Backlog backlog = new Backlog(cluster)) {
            backlog.drain();
        }
    }

    private boolean report() throws IOException, InterruptedException {
        List<Audit.Check> checks = new ArrayList<>();
        checks.add(Audit.answers(cluster, clients));
        checks.add(Audit.inventories(cluster, machines));
        List<Delivery> deliveries = Audit.deliveries(subscribers, machines);
        checks.add(Audit.events(deliveries));

        System.out.printf("%nThe longest stall, from a change until%n%-36s %10s %10s%n", "", "its result", "its event");
        periods.forEach((name, period) -> System.out.printf(
                Locale.ROOT,
                "%-36s %8.1f s %8.1f s%n",
                name,
                longest(clients.stream().flatMap(client -> client.waits.stream()), period),
                longest(deliveries.stream().flatMap(delivery -> delivery.waits().stream()), period)));
        System.out.println();
        System.out.printf(
                Locale.ROOT,
                "%,7d attempts turned away or unanswered%n",
                clients.stream().mapToInt(client -> client.refusals).sum());
        for (Audit.Check check : checks) {
            System.out.printf(Locale.ROOT, "%,7d %s%n", check.count(), check.subject());
            check.faults().forEach((name, count) -> System.out.printf(Locale.ROOT, "%,9d %s%n", count, name));
        }
        boolean passed = checks.stream().allMatch(Audit.Check::passed);
        System.out.println(passed ? "Every promise held." : "A promise was broken. The logs are in " + cluster.home());
        return passed;
    }

    /** In seconds, among the waits that began in the period. */
    private static double longest(Stream<Client.Wait> waits, Client.Wait period) {
        return waits.filter(wait -> wait.from() >= period.from() && wait.from() < period.to())
                .mapToDouble(wait -> (wait.to() - wait.from()) / 1e9)
                .max()
                .orElse(0);
    }

    private void awaitAll(Predicate<Client> condition) throws InterruptedException, TimeoutException {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (!clients.stream().allMatch(condition)) {
            if (System.nanoTime() > deadline) {
                throw new TimeoutException("Some endpoints get no result. The logs are in " + cluster.home());
            }
            Thread.sleep(100);
        }
    }
}
