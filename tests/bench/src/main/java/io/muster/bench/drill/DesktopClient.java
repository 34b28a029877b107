package io.muster.bench.drill;

import io.muster.bench.load.RadiusClient;
import io.muster.cli.simulation.Desktop;
import java.util.List;
import java.util.concurrent.ExecutionException;

/** A Windows machine behind a NAS that knows every gateway. Half of the time it is unhealthy. */
final class DesktopClient extends Client {
    private static final List<Desktop> STATES =
            List.of(Desktop.HEALTHY, Desktop.HEALTHY, Desktop.FIREWALL_OFF, Desktop.SIGNATURES_OLD);

    private final String name;
    private final List<RadiusClient> gateways;
    private Desktop state = Desktop.HEALTHY;

    DesktopClient(int number, List<RadiusClient> gateways) {
        super(number);
        this.name = "drill-desktop-" + number;
        this.gateways = gateways;
    }

    @Override
    void change() {
        state = STATES.get(random.nextInt(STATES.size()));
    }

    @Override
    boolean attempt(List<Answer> record) throws ExecutionException, InterruptedException {
        RadiusClient.Answer reply =
                gateways.get(random.nextInt(gateways.size())).ask(name, state).get();
        if (reply.isJudged() || reply.admitted()) {
            record.add(new Answer(reply.correlationId().toHex(), state == Desktop.HEALTHY, reply.admitted()));
        }
        return reply.isJudged();
    }
}
