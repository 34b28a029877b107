package io.muster.cli.command;

import static io.muster.cli.command.Cells.field;
import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Terminal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "endpoints",
        description = "List the fleet, or look at one endpoint.",
        footer = {
            "",
            "Examples:",
            "  muster endpoints --result noncompliant",
            "  muster endpoints 'web-*' --label env=prod --json",
            "  muster endpoints show web-1"
        })
public final class EndpointsCommand implements Runnable {
    private final Context context;

    @Parameters(arity = "0..1", paramLabel = "SEARCH", description = "Part of the name, or a glob.")
    private @Nullable String search;

    @Option(names = "--result", split = ",", paramLabel = "RESULT", description = "${COMPLETION-CANDIDATES}.")
    private List<Result> results = new ArrayList<>();

    @Option(names = "--label", paramLabel = "KEY[=VALUE]", description = "Only those with this label.")
    private List<String> labels = new ArrayList<>();

    @Option(names = "--rule", paramLabel = "ID", description = "Only those that fail this rule.")
    private @Nullable String rule;

    @Option(names = "--software", paramLabel = "NAME", description = "Only those that have this software.")
    private @Nullable String software;

    @Option(names = "--stale", description = "Only those that have been silent for too long.")
    private @Nullable Boolean stale;

    public EndpointsCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Route all = Route.of("endpoints");
        Route route = all.with("q", search)
                .withEach("result", results)
                .withEach("label", labels)
                .with("rule", rule)
                .with("software", software)
                .with("stale", stale);
        Table<JsonNode> table = context.table()
                .column("ENDPOINT", text("id"))
                .column("RESULT", text("result"))
                .column("LAST SEEN", this::lastSeen)
                .column("CONNECTION", EndpointsCommand::connection)
                .column("PACKAGES", text("inventory/records"))
                .column("SYSTEM", EndpointsCommand::system)
                .column("FAILED RULES", text("failedRules"));
        boolean filtered = !route.toString().equals(all.toString());
        context.list(
                route,
                table,
                filtered
                        ? "No endpoint matches."
                        : "No endpoints yet. Add one with 'muster enroll NAME', or try 'muster simulate'.");
    }

    @Command(
            description = "Explain an endpoint's verdicts, rule by rule.",
            footer = {"", "Example:", "  muster endpoints show web-1 --exit-code && deploy web-1"})
    int show(
            @Parameters(paramLabel = "ENDPOINT") String id,
            @Option(names = "--exit-code", description = "Exit with 6 unless it is compliant.") boolean exitCode) {
        JsonNode endpoint = context.api().get(Route.of("endpoints", id));
        context.show(endpoint, this::describe);
        return (exitCode && !Json.text(endpoint, "result").equals("compliant") ? Exit.FOUND : Exit.OK).code();
    }

    @Command(
            description = "List what was installed on and removed from an endpoint, oldest first.",
            footer = {"", "Example:", "  muster endpoints changes web-1 --since 7d"})
    void changes(
            @Parameters(paramLabel = "ENDPOINT") String id,
            @Option(names = "--since", paramLabel = "TIME", description = "From " + Moment.FORMS + ".") @Nullable
                    Instant since) {
        Table<JsonNode> table = context.table()
                .column("TIME", Cells.time("time", context.clock()))
                .column("ACTION", text("action"))
                .column("SOFTWARE", Cells::softwareName)
                .column("VERSION", text("version"));
        context.list(Route.of("endpoints", id, "changes").with("since", since), table, "No changes.");
    }

    @Command(
            description = "Print an endpoint's software as a CycloneDX bill of materials.",
            footer = {"", "Example:", "  muster endpoints sbom web-1 > web-1.cdx.json"})
    void sbom(
            @Parameters(paramLabel = "ENDPOINT") String id,
            @Option(names = "--at", paramLabel = "TIME", description = "As it was at " + Moment.FORMS + ".") @Nullable
                    Instant at) {
        byte[] sbom =
                context.api().bytes("GET", Route.of("endpoints", id, "sbom").with("at", at), Api.Body.accepting("*/*"));
        context.terminal().document(new String(sbom, StandardCharsets.UTF_8));
    }

    @Command(
            description = "Set or remove labels, which policy rules can be scoped by.",
            footer = {"", "Example:", "  muster endpoints label web-1 env=prod canary-"})
    void label(
            @Parameters(index = "0", paramLabel = "ENDPOINT") String id,
            @Parameters(index = "1..*", arity = "1..*", paramLabel = "KEY=VALUE|KEY-") List<String> changes) {
        ObjectNode patch = Json.object();
        for (String change : changes) {
            int equals = change.indexOf('=');
            if (equals > 0) {
                patch.put(change.substring(0, equals), change.substring(equals + 1));
            } else if (change.endsWith("-")) {
                patch.putNull(change.substring(0, change.length() - 1));
            } else {
                throw new Failure(Exit.USAGE, "Write KEY=VALUE to set a label or KEY- to remove one, not " + change);
            }
        }
        JsonNode now = context.api().call("PATCH", Route.of("endpoints", id, "labels"), Api.Body.of(patch));
        String words = now.isEmpty() ? "no labels" : Cells.labels(Json.object().set("labels", now));
        context.show(now, shown -> context.terminal().print(id + " now has " + words + "."));
        context.warn(context.api().get(Route.of("endpoints", id, "warnings")));
    }

    @Command(
            description = "Ask a connected endpoint for a fresh inventory.",
            footer = {"", "Example:", "  muster endpoints refresh web-1"})
    void refresh(
            @Parameters(paramLabel = "ENDPOINT") String id,
            @Option(names = "--target", paramLabel = "SOFTWARE_ID", description = "Ask about this software only.")
                    @Nullable
                    List<String> targets) {
        JsonNode request = Json.object().set("targets", Json.array(Objects.requireNonNullElse(targets, List.of())));
        context.api().bytes("POST", Route.of("endpoints", id, "refresh"), Api.Body.of(request));
        context.terminal().remark("Asked " + id + " for its inventory. It answers if it is connected.");
    }

    @Command(
            description = "Forget an endpoint with its history, and revoke its enrollment.",
            footer = {"", "Example:", "  muster endpoints delete old-laptop"})
    void delete(@Parameters(paramLabel = "ENDPOINT") String id) {
        context.api().delete(Route.of("endpoints", id));
        context.terminal().remark("Deleted " + id + ".");
    }

    private void describe(JsonNode endpoint) {
        Terminal terminal = context.terminal();
        field(terminal, "Endpoint", Json.text(endpoint, "id"));
        field(terminal, "Result", Json.text(endpoint, "result"));
        field(terminal, "Last seen", lastSeen(endpoint));
        field(terminal, "Connection", connection(endpoint));
        field(terminal, "System", system(endpoint));
        field(terminal, "Kernel", Json.text(endpoint, "kernel"));
        field(terminal, "Restart", endpoint.path("restartNeeded").asBoolean() ? "needed" : "");
        field(terminal, "Packages", Json.text(endpoint, "inventory/records"));
        field(terminal, "Labels", Cells.labels(endpoint));
        field(terminal, "Warning", endpoint.path("cloned").asBoolean() ? "several machines use its credential" : "");
        for (JsonNode verdict : Json.list(endpoint, "verdicts")) {
            terminal.blankLine();
            terminal.print(String.format(
                    "%s: %s by policy version %s (%s)",
                    Json.text(verdict, "validator").equals("wsh") ? "Health" : "Software",
                    Json.text(verdict, "result"),
                    Json.text(verdict, "policyVersion"),
                    Json.text(verdict, "subject")));
            for (JsonNode finding : Json.list(verdict, "findings")) {
                terminal.print("  " + Cells.finding(finding));
                if (finding.hasNonNull("remediation")) {
                    terminal.print("    Remedy: " + Json.text(finding, "remediation"));
                }
            }
        }
    }

    private String lastSeen(JsonNode endpoint) {
        return Cells.age("lastSeen", context.clock()).apply(endpoint)
                + (endpoint.path("stale").asBoolean() ? " (stale)" : "");
    }

    private static String connection(JsonNode endpoint) {
        if (endpoint.path("revoked").asBoolean()) {
            return "revoked";
        }
        return endpoint.path("connected").asBoolean() ? "connected" : "";
    }

    private static String system(JsonNode endpoint) {
        return (Json.text(endpoint, "os/product") + " " + Json.text(endpoint, "os/version")).strip();
    }
}
