package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Listing;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "vulnerabilities",
        description = "List the fleet's worst exposures, who is exposed to one, or those of one endpoint.",
        footer = {
            "",
            "Examples:",
            "  muster vulnerabilities --severity high --fixable",
            "  muster vulnerabilities CVE-2024-6387",
            "  muster vulnerabilities --endpoint web-1"
        })
public final class VulnerabilitiesCommand implements Runnable {
    private final Context context;

    @Parameters(arity = "0..1", paramLabel = "ID", description = "A CVE or an advisory: list who is exposed to it.")
    private @Nullable String id;

    @Option(names = "--endpoint", paramLabel = "ENDPOINT", description = "List this endpoint's.")
    private @Nullable String endpoint;

    @Option(names = "--severity", paramLabel = "LEVEL", description = "At least low, medium, high or critical.")
    private @Nullable String severity;

    @Option(names = "--fixable", description = "Only those that a newer version fixes.")
    private @Nullable Boolean fixable;

    public VulnerabilitiesCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        if (id == null && endpoint == null) {
            listFleet();
        } else if (id == null && endpoint != null) {
            listEndpoint(endpoint);
        } else if (id != null && endpoint == null && severity == null && fixable == null) {
            listExposed(id);
        } else {
            throw new Failure(Exit.USAGE, "An ID takes no --endpoint, --severity or --fixable.");
        }
    }

    private void listFleet() {
        Table<JsonNode> table = rated().column("ENDPOINTS", text("endpoints"))
                .column("FIX", item -> item.path("fixAvailable").asBoolean() ? "yes" : "no")
                .column("PACKAGES", text("packages"));
        context.list(
                filtered(Route.of("vulnerabilities")),
                table,
                "No advisory matches the fleet. 'muster advisories' shows what has been imported.");
    }

    private void listEndpoint(String name) {
        Listing listing = context.listing(rated().column("PACKAGE", text("package"))
                .column("INSTALLED", text("installedVersion"))
                .column("FIXED IN", text("fixedVersion")));
        Route route = filtered(Route.of("endpoints", name, "vulnerabilities"));
        context.api().pages("GET", route, Api.Body.NONE, Long.MAX_VALUE, page -> {
            listing.add(page);
            if (!page.hasNonNull("next") && !Json.text(page, "coverage").equals("full")) {
                context.terminal()
                        .remark("Coverage: " + Json.text(page, "coverage") + ". " + Json.text(page, "explanation"));
            }
        });
        listing.end("No advisory matches it.");
    }

    private void listExposed(String advisory) {
        Table<JsonNode> table = context.table()
                .column("ENDPOINT", text("endpoint"))
                .column("RESULT", text("result"))
                .column("WHY", item -> String.join("; ", Cells.each(item, "vulnerabilities", "comparison")));
        context.list(Route.of("vulnerabilities", advisory, "endpoints"), table, "No endpoint is known to be exposed.");
    }

    private Table<JsonNode> rated() {
        return context.table().column("ADVISORY", text("advisory")).column("SEVERITY", text("severity"));
    }

    private Route filtered(Route route) {
        return route.with("severity", severity).with("fixAvailable", fixable);
    }
}
