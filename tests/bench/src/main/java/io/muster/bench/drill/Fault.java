package io.muster.bench.drill;

import io.muster.bench.site.Cluster;
import io.muster.bench.site.Kind;
import io.muster.bench.site.Server;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Something done to the cluster. Its action returns once the cluster is whole again. */
record Fault(String name, Action action) {
    interface Action {
        void run() throws Exception;
    }

    /** Long enough for the others to take over from a dead process, which is what the drill is about. */
    private static final Duration DOWN = Duration.ofSeconds(20);

    private static final Duration BRIEFLY = Duration.ofSeconds(1);

    /** Each kind of process in turn. Every broker has its turn, so that one is sure to be the controller. */
    static List<Fault> inTurn(Cluster cluster) {
        List<Fault> faults = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            faults.add(kill(cluster, DOWN, cluster.servers(kind).get(0)));
        }
        cluster.brokers().forEach(broker -> faults.add(kill(cluster, DOWN, broker)));
        faults.add(killDatabase(cluster, DOWN));
        faults.add(addValidator(cluster));
        return faults;
    }

    /** The same kinds, but all the services at once. */
    static List<Fault> quickly(Cluster cluster) {
        Server[] services = Stream.of(Kind.values())
                .map(kind -> cluster.servers(kind).get(0))
                .toArray(Server[]::new);
        return List.of(
                killDatabase(cluster, BRIEFLY),
                new Fault(
                        "kill -9 each service", kill(cluster, BRIEFLY, services).action()),
                kill(cluster, BRIEFLY, cluster.brokers().get(0)),
                addValidator(cluster));
    }

    private static Fault kill(Cluster cluster, Duration down, Server... victims) {
        return new Fault("kill -9 " + victims[0].name(), () -> {
            for (Server victim : victims) {
                victim.kill();
            }
            Thread.sleep(down.toMillis());
            for (Server victim : victims) {
                victim.start();
            }
            for (Server victim : victims) {
                cluster.awaitReady(victim);
            }
        });
    }

    private static Fault killDatabase(Cluster cluster, Duration down) {
        return new Fault("kill -9 PostgreSQL", () -> {
            cluster.killDatabase();
            Thread.sleep(down.toMillis());
            cluster.startDatabase();
        });
    }

    private static Fault addValidator(Cluster cluster) {
        return new Fault("add a validator-swima", () -> cluster.awaitReady(cluster.add(Kind.VALIDATOR_SWIMA)));
    }
}
