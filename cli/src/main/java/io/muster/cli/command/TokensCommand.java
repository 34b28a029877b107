package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Table;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tokens",
        description = "List, create and revoke API tokens.",
        footer = {"", "Examples:", "  muster tokens", "  muster tokens create grafana --role viewer"})
public final class TokensCommand implements Runnable {
    private final Context context;

    public TokensCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Table<JsonNode> table = context.table()
                .column("NAME", text("name"))
                .column("ROLE", text("role"))
                .column("CREATED", Cells.time("createdAt", context.clock()))
                .column("BY", text("createdBy"))
                .column("EXPIRES", Cells.time("expiresAt", context.clock()));
        context.list(Route.of("tokens"), table, "No tokens yet. Add one with 'muster tokens create NAME'.");
    }

    @Command(
            description = "Make a token and print it, once.",
            footer = {"", "Example:", "  muster tokens create ci --role operator --expires-in 30d > ci.token"})
    void create(
            @Parameters(paramLabel = "NAME") String name,
            @Option(
                            names = "--role",
                            paramLabel = "ROLE",
                            defaultValue = "viewer",
                            description = "viewer (the default), operator or relay.")
                    String role,
            @Option(names = "--expires-in", paramLabel = "SPAN", description = "Such as 12h or 30d. Default: never.")
                    @Nullable
                    Duration lifetime) {
        ObjectNode request = Json.object().put("name", name).put("role", role.toLowerCase(Locale.ROOT));
        if (lifetime != null) {
            request.put("expiresIn", lifetime.toString());
        }
        printOnce(context, context.api().post(Route.of("tokens"), request));
    }

    @Command(
            description = "Revoke a token, and end the console sessions that came from it.",
            footer = {"", "Example:", "  muster tokens revoke ci"})
    void revoke(@Parameters(paramLabel = "NAME") String name) {
        context.api().delete(Route.of("tokens", name));
        context.terminal().remark("Revoked " + name + ".");
    }

    /** Standard output gets the token alone, so that it can go straight to a file. */
    static void printOnce(Context context, JsonNode created) {
        context.show(created, shown -> {
            context.terminal().print(Json.text(created, "token"));
            String expiry = Cells.time("expiresAt", context.clock()).apply(created);
            context.terminal()
                    .remark("Keep the token " + Json.text(created, "name") + ": it is not shown again."
                            + (expiry.isEmpty() ? "" : " It expires at " + expiry + "."));
        });
    }
}
