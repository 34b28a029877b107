package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Table;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "join-tokens",
        description = "List, create and revoke the tokens with which agents enroll themselves.",
        footer = {"", "Examples:", "  muster join-tokens", "  muster join-tokens create --endpoints 'web-*'"})
public final class JoinTokensCommand implements Runnable {
    private final Context context;

    public JoinTokensCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Table<JsonNode> table = context.table()
                .column("NAME", text("name"))
                .column("ENDPOINTS", text("endpoints"))
                .column("USES", text("uses"))
                .column("LIMIT", text("maxUses"))
                .column("EXPIRES", Cells.time("expiresAt", context.clock()))
                .column("LABELS", Cells::labels);
        context.list(Route.of("join-tokens"), table, "No join tokens. Add one with 'muster join-tokens create'.");
    }

    @Command(
            description = "Make a join token and print it, once.",
            footer = {
                "",
                "Example:",
                "  muster join-tokens create rollout --expires-in 2h --max-uses 40 --label env=prod"
            })
    void create(
            @Parameters(arity = "0..1", paramLabel = "NAME") @Nullable String name,
            @Option(names = "--expires-in", paramLabel = "SPAN", description = "Such as 2h or 7d. Default: 1d.")
                    @Nullable
                    Duration lifetime,
            @Option(names = "--max-uses", paramLabel = "N", description = "How many may join.") @Nullable
                    Integer maxUses,
            @Option(names = "--endpoints", paramLabel = "GLOB", description = "The names that may be claimed.")
                    @Nullable
                    String endpoints,
            @Option(names = "--label", paramLabel = "KEY=VALUE", description = "A label for all who join.") @Nullable
                    Map<String, String> labels) {
        ObjectNode request = Json.object()
                .put("name", name)
                .put("expiresIn", lifetime == null ? null : lifetime.toString())
                .put("maxUses", maxUses)
                .put("endpoints", endpoints);
        if (labels != null) {
            request.set("labels", Json.object(labels));
        }
        TokensCommand.printOnce(context, context.api().post(Route.of("join-tokens"), request));
    }

    @Command(
            description = "Revoke a join token. Those who have joined stay enrolled.",
            footer = {"", "Example:", "  muster join-tokens revoke rollout"})
    void revoke(@Parameters(paramLabel = "NAME") String name) {
        context.api().delete(Route.of("join-tokens", name));
        context.terminal().remark("Revoked " + name + ".");
    }
}
