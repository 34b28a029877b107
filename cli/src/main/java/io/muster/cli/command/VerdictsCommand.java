package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Follower;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "verdicts",
        description = "List the latest verdicts, or follow them as they are made.",
        footer = {
            "",
            "Examples:",
            "  muster verdicts web-1",
            "  muster verdicts --follow --result noncompliant",
            "  muster verdicts --follow -n 0 --json | jq .endpoint"
        })
public final class VerdictsCommand implements Callable<Integer> {
    private static final int PAGE = 1000;
    private static final Duration POLL = Duration.ofMillis(250);

    private final Context context;
    private @Nullable String cursor;

    @Parameters(arity = "0..1", paramLabel = "ENDPOINT", description = "Only this endpoint's.")
    private @Nullable String endpoint;

    @Option(names = "--result", paramLabel = "RESULT", description = "${COMPLETION-CANDIDATES}.")
    private @Nullable Result result;

    @Option(names = "--validator", paramLabel = "NAME", description = "swima (software) or wsh (health).")
    private @Nullable String validator;

    @Option(
            names = {"-n", "--limit"},
            paramLabel = "N",
            description = "How many past verdicts to show. Default: ${DEFAULT-VALUE}.")
    private int limit = 20;

    @Option(
            names = {"-f", "--follow"},
            description = "Go on printing new verdicts, oldest first, until interrupted.")
    private boolean follow;

    public VerdictsCommand(Context context) {
        this.context = context;
    }

    @Override
    public Integer call() throws InterruptedException {
        if (limit < 0) {
            throw new Failure(Exit.USAGE, "--limit cannot be negative.");
        }
        Table<JsonNode> table = context.table()
                .column("TIME", Cells.time("time", context.clock()))
                .column("ENDPOINT", follow ? 20 : 0, text("endpoint"))
                .column("VALIDATOR", text("validator"))
                .column("RESULT", follow ? 12 : 0, text("result"))
                .column("POLICY", text("policyVersion"))
                .column("WHY", VerdictsCommand::why);
        if (follow) {
            Follower follower = new Follower(context.terminal());
            follower.follow(() -> poll(follower, table));
        } else {
            context.list(filtered(Route.of("verdicts")), limit, table, "No verdicts.");
        }
        return Exit.OK.code();
    }

    private boolean poll(Follower follower, Table<JsonNode> table) throws InterruptedException {
        Route feed = filtered(Route.of("verdicts", "feed")).with("limit", PAGE);
        JsonNode page = context.api().get(cursor == null ? feed.with("tail", limit) : feed.with("cursor", cursor));
        follower.reached();
        if (cursor == null) {
            context.terminal().remark("Following verdicts. Press Ctrl-C to stop.");
        }
        cursor = Json.text(page, "next");
        List<JsonNode> verdicts = Json.list(page, "items");
        context.stream(verdicts, table);
        if (verdicts.size() < PAGE) {
            Thread.sleep(POLL.toMillis());
        }
        return true;
    }

    private Route filtered(Route route) {
        return route.with("endpoint", endpoint).with("result", result).with("validator", validator);
    }

    private static String why(JsonNode verdict) {
        return verdict.path("findings").isEmpty() ? Json.text(verdict, "subject") : Cells.findings(verdict);
    }
}
