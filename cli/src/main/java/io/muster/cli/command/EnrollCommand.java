package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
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
        context.show(context.api().post(Route.of("enrollments"), request), this::describe);
    }

    private void describe(JsonNode enrollment) {
        context.terminal().print(Json.text(enrollment, "password"));
    }
}
