package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "audit",
        description = "List who changed what, newest first.",
        footer = {"", "Example:", "  muster audit --since 7d --actor ci"})
public final class AuditCommand implements Runnable {
    private final Context context;

    @Option(names = "--actor", paramLabel = "NAME", description = "Only what this token or person did.")
    private @Nullable String actor;

    @Option(names = "--since", paramLabel = "TIME", description = "From " + Moment.FORMS + ".")
    private @Nullable Instant since;

    public AuditCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Table<JsonNode> table = context.table()
                .column("TIME", Cells.time("time", context.clock()))
                .column("ACTOR", text("actor"))
                .column("REQUEST", entry -> Json.text(entry, "method") + " " + Json.text(entry, "path"))
                .column("STATUS", text("status"))
                .column("DETAIL", text("detail"));
        context.list(Route.of("audit").with("actor", actor).with("since", since), table, "Nothing was changed.");
    }
}
