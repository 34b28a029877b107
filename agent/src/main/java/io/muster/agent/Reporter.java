package io.muster.agent;

import io.muster.agent.broker.PostureBroker;
import io.muster.agent.broker.PostureCollector;
import io.muster.agent.broker.ServerAddress;
import io.muster.agent.host.Causes;
import io.muster.protocol.session.ClientEvent;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Tells the user how the assessments go. */
record Reporter(ServerAddress server, List<PostureCollector> collectors, Output output)
        implements PostureBroker.Listener {
    /** Gives the exit status. */
    int assessOnce(PostureBroker broker) throws InterruptedException {
        try {
            ClientEvent.Result result = broker.assessOnce();
            output.result(result, collectors);
            return ExitStatus.of(result.result());
        } catch (IOException e) {
            output.notice("muster-agent: no result from " + server + ": " + Causes.of(e));
            return ExitStatus.ERROR;
        }
    }

    @Override
    public void assessed(ClientEvent.Result result) {
        output.result(result, collectors);
        // An idle JVM never collects, so it would hold the garbage of a whole inventory for hours.
        System.gc();
    }

    @Override
    public void disconnected(String cause, Duration wait) {
        output.notice("No connection to " + server + ": " + cause.replaceFirst("\\.$", "") + ". Trying again in "
                + Math.max(1, wait.toSeconds()) + " s.");
    }
}
