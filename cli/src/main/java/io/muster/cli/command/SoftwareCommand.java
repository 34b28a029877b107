package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "software",
        description = "Show who has a product and in which versions, or what one endpoint has.",
        footer = {
            "",
            "Examples:",
            "  muster software openssl",
            "  muster software 'libssl*'",
            "  muster software --endpoint web-1 --at 7d"
        })
public final class SoftwareCommand implements Runnable {
    private static final int HOLDERS_SHOWN = 3;

    private final Context context;

    @Parameters(
            arity = "0..1",
            paramLabel = "NAME",
            description = "A name or a glob. With --endpoint, any part of a name.")
    private @Nullable String name;

    @Option(names = "--endpoint", paramLabel = "ENDPOINT", description = "List this endpoint's software.")
    private @Nullable String endpoint;

    @Option(names = "--at", paramLabel = "TIME", description = "With --endpoint: as it was at " + Moment.FORMS + ".")
    private @Nullable Instant at;

    public SoftwareCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Table<JsonNode> table =
                context.table().column("SOFTWARE", Cells::softwareName).column("VERSION", text("version"));
        if (endpoint != null) {
            Route route =
                    Route.of("endpoints", endpoint, "software").with("q", name).with("at", at);
            String none = at == null ? "No such software." : "No such software is on record for that time.";
            context.list(route, table.column("ARCHITECTURE", text("architecture")), none);
        } else if (at != null) {
            throw new Failure(Exit.USAGE, "--at needs --endpoint.");
        } else {
            Route route = Route.of("software").with("name", name).with("sample", context.json() ? null : HOLDERS_SHOWN);
            table.column("COUNT", text("endpointCount")).column("ENDPOINTS", SoftwareCommand::holders);
            context.list(route, table, "No endpoint has it. A glob such as '*ssl*' finds part of a name.");
        }
    }

    private static String holders(JsonNode version) {
        long more = version.path("endpointCount").asLong()
                - version.path("endpoints").size();
        return Json.text(version, "endpoints") + (more > 0 ? " and " + more + " more" : "");
    }
}
