package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "enrollments",
        description = "List the endpoints that may log in, or revoke one.",
        footer = {"", "Examples:", "  muster enrollments", "  muster enrollments revoke lost-laptop"})
public final class EnrollmentsCommand implements Runnable {
    private final Context context;

    public EnrollmentsCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        Table<JsonNode> table = context.table()
                .column("ENDPOINT", Cells.text("endpoint"))
                .column("ENROLLED", Cells.time("createdAt", context.clock()))
                .column("BY", Cells.text("createdBy"))
                .column("LAST SEEN", Cells.age("lastSeen", context.clock()))
                .column("REVOKED", Cells.time("revokedAt", context.clock()))
                .column("LABELS", Cells::labels);
        context.list(Route.of("enrollments"), table, "No enrollments yet. Add one with 'muster enroll NAME'.");
    }

    @Command(
            description = "Revoke an endpoint's password and close its connections. Its history stays.",
            footer = {"", "Example:", "  muster enrollments revoke lost-laptop"})
    void revoke(@Parameters(paramLabel = "ENDPOINT") String name) {
        context.api().delete(Route.of("enrollments", name));
        context.terminal().remark("Revoked " + name + ".");
    }
}
