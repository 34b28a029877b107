package io.muster.bench.site;

import io.muster.embedded.internal.EmbeddedKafka;
import io.muster.embedded.internal.Loopback;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A broker and its controller in a JVM of their own. */
public final class BrokerProcess {
    static final String READY = "The broker serves";

    private BrokerProcess() {}

    /** Takes its directory, its port and settings as {@code NAME=VALUE}. */
    public static void main(String[] arguments) {
        Logs.warningsOnly();
        Map<String, String> settings = Arrays.stream(arguments, 2, arguments.length)
                .map(setting -> setting.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        EmbeddedKafka kafka = EmbeddedKafka.start(Path.of(arguments[0]), Integer.parseInt(arguments[1]), settings);
        Runtime.getRuntime().addShutdownHook(new Thread(kafka::close));
        System.out.println(READY);
    }

    /** One cluster with a broker on each port, not yet started. With three, it outlives the loss of any one. */
    static List<Server> cluster(Workspace workspace, Path home, List<Integer> ports) {
        List<String> controllers = ports.stream()
                .map(port -> Loopback.HOST + ":" + Loopback.freePort())
                .toList();
        Map<String, Object> settings = new HashMap<>();
        settings.put(
                "controller.quorum.voters",
                IntStream.range(0, ports.size())
                        .mapToObj(i -> (i + 1) + "@" + controllers.get(i))
                        .collect(Collectors.joining(",")));
        for (String topics : List.of("default", "offsets.topic", "transaction.state.log")) {
            settings.put(topics + ".replication.factor", ports.size());
        }
        settings.put("min.insync.replicas", ports.size() / 2 + 1);
        settings.put("transaction.state.log.min.isr", ports.size() / 2 + 1);
        // The last brokers of a cluster have no controller left to hand their partitions to.
        settings.put("controlled.shutdown.enable", false);

        List<Server> brokers = new ArrayList<>();
        for (int i = 0; i < ports.size(); i++) {
            String name = "broker-" + (i + 1);
            settings.put("node.id", i + 1);
            settings.put(
                    "listeners",
                    "PLAINTEXT://" + Loopback.HOST + ":" + ports.get(i) + ",CONTROLLER://" + controllers.get(i));
            List<String> arguments = new ArrayList<>(
                    List.of(home.resolve(name).toString(), ports.get(i).toString()));
            settings.forEach((key, value) -> arguments.add(key + "=" + value));
            brokers.add(new Server(name, home, workspace.main(home, name, BrokerProcess.class, arguments), Map.of()));
        }
        return brokers;
    }
}
