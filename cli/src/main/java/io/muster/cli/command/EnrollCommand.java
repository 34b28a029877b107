package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Terminal;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "enroll",
        description = "Give an endpoint a password, and print the command to run on it.",
        footer = {
            "",
            "Examples:",
            "  muster enroll web-1 --label env=prod",
            "  muster enroll web-1 --replace --json | jq -r .password"
        })
public final class EnrollCommand implements Runnable {
    private static final String AGENT_JAR = "muster-agent.jar";

    private final Context context;

    @Parameters(paramLabel = "ENDPOINT", description = "The name that it logs in with, and its ID.")
    private String name = "";

    @Option(names = "--label", paramLabel = "KEY=VALUE", description = "A label, which rules can be scoped by.")
    private Map<String, String> labels = new LinkedHashMap<>();

    @Option(names = "--replace", description = "If the name is enrolled already, give it a new password.")
    private boolean replace;

    public EnrollCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        ObjectNode request = Json.object().put("endpoint", name).put("replace", replace);
        if (!labels.isEmpty()) {
            request.set("labels", Json.object(labels));
        }
        try {
            context.show(context.api().post(Route.of("enrollments"), request), this::describe);
        } catch (Api.Conflict taken) {
            throw new Failure(Exit.REFUSED, name + " is enrolled already. Add --replace to give it a new password.");
        }
    }

    /** Standard output is a script, so it can be pasted or piped to ssh. */
    private void describe(JsonNode enrollment) {
        Terminal terminal = context.terminal();
        context.warn(enrollment);
        terminal.remark("Enrolled " + name + ". Run this on it; the password is not shown again.");
        String ca = Json.text(enrollment, "ca").strip();
        if (ca.isEmpty()) {
            terminal.print("# First save the certificate of the gateway's CA as muster-ca.pem.");
        } else {
            terminal.print("cat > muster-ca.pem <<'PEM'");
            ca.lines().forEach(terminal::print);
            terminal.print("PEM");
        }
        String server = Json.text(enrollment, "server");
        // The launcher knows the jar of a Muster on this machine, which listens to this machine alone.
        String jar =
                context.api().instance().data() == null ? AGENT_JAR : System.getProperty("muster.agent-jar", AGENT_JAR);
        terminal.print("(umask 077; echo " + quoted(Json.text(enrollment, "password")) + " > muster-password)");
        terminal.print("java -jar " + quoted(jar) + " --server " + quoted(server.isEmpty() ? "HOST:PORT" : server)
                + " --ca muster-ca.pem --password-file muster-password --name=" + quoted(name));
    }

    private static String quoted(String word) {
        return word.matches("[\\w./:@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
