package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Listing;
import io.muster.cli.api.Route;
import io.muster.cli.nps.ImportNpsCommand;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "policy",
        description = "Read, check, try out and apply the policy.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = ImportNpsCommand.class,
        footer = {
            "",
            "Examples:",
            "  muster policy get > policy.yaml",
            "  muster policy dry-run policy.yaml",
            "  muster policy apply policy.yaml"
        })
public final class PolicyCommand {
    private static final String FILE = "YAML or JSON; - for standard input.";
    private static final String YAML = "application/yaml";
    private static final int LARGEST_POLICY = 1 << 20;

    private final Context context;

    public PolicyCommand(Context context) {
        this.context = context;
    }

    @Command(
            description = "Print the policy in force, or an earlier version, as it was written.",
            footer = {"", "Example:", "  diff <(muster policy get 3) <(muster policy get)"})
    void get(@Parameters(arity = "0..1", paramLabel = "VERSION") @Nullable Long version) {
        Route stored = Route.of("policy", "versions", version == null ? "current" : version.toString());
        JsonNode policy = context.api().get(context.json() && version == null ? Route.of("policy") : stored);
        context.show(policy, shown -> context.terminal().document(Json.text(policy, "text")));
    }

    @Command(
            description = "Find the mistakes in a policy, without applying it.",
            footer = {"", "Example:", "  muster policy check policy.yaml"})
    void check(@Parameters(paramLabel = "FILE", description = FILE) String file) {
        JsonNode answer = context.api().call("POST", Route.of("policy", "check"), read(file));
        context.show(answer, shown -> {
            context.warn(answer);
            context.terminal()
                    .print("The policy is valid, with "
                            + Words.count(answer.path("rules").asLong(), "rule") + ".");
        });
    }

    @Command(
            name = "dry-run",
            description = "List the endpoints whose result a policy would change, without applying it.",
            footer = {
                "",
                "Example:",
                "  muster policy dry-run policy.yaml --exit-code && muster policy apply policy.yaml"
            })
    int dryRun(
            @Parameters(paramLabel = "FILE", description = FILE) String file,
            @Option(names = "--exit-code", description = "Exit with 6 if any result would change.") boolean exitCode) {
        Listing listing = context.listing(context.table()
                .column("ENDPOINT", text("endpoint"))
                .column("FROM", text("from"))
                .column("TO", text("to"))
                .column("WHY", Cells::findings));
        context.api().pages("POST", Route.of("policy", "dry-run"), read(file), Long.MAX_VALUE, page -> {
            context.warn(page);
            listing.add(page);
        });
        long changed = listing.end("No endpoint's result would change.");
        if (changed > 0 && !context.json()) {
            context.terminal().remark(Words.count(changed, "endpoint") + " would change. Nothing was applied.");
        }
        return (exitCode && changed > 0 ? Exit.FOUND : Exit.OK).code();
    }

    @Command(
            description = "Put a policy in force. Every stored endpoint is judged again.",
            footer = {"", "Example:", "  muster policy apply policy.yaml --if-version 7"})
    void apply(
            @Parameters(paramLabel = "FILE", description = FILE) String file,
            @Option(names = "--if-version", paramLabel = "N", description = "Only if this version is still in force.")
                    @Nullable
                    Long expected) {
        Api.Body body = expected == null ? read(file) : read(file).with("If-Match", "\"" + expected + "\"");
        context.show(context.api().call("PUT", Route.of("policy"), body), this::inForce);
    }

    @Command(
            description = "List every version, with who set it and when.",
            footer = {"", "Example:", "  muster policy history"})
    void history() {
        Table<JsonNode> table = context.table()
                .column("VERSION", text("version"))
                .column("SET", Cells.time("setAt", context.clock()))
                .column("BY", text("setBy"));
        context.list(Route.of("policy", "versions"), table, "No policy has been set, so the defaults are in force.");
    }

    @Command(
            description = "Put an earlier version in force again, as a new version.",
            footer = {"", "Example:", "  muster policy restore 3"})
    void restore(@Parameters(paramLabel = "VERSION") long version) {
        Route route = Route.of("policy", "versions", Long.toString(version), "restore");
        context.show(context.api().call("POST", route, Api.Body.NONE), this::inForce);
    }

    private void inForce(JsonNode policy) {
        context.warn(policy);
        context.terminal().print("Policy version " + Json.text(policy, "version") + " is in force.");
    }

    /** The bytes go as they are: the server knows the encodings, and tells YAML from JSON. */
    private Api.Body read(String file) {
        return Api.Body.of(YAML, context.read(file, LARGEST_POLICY));
    }
}
