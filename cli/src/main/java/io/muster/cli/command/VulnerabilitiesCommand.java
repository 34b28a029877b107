package io.muster.cli.command;

import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Listing;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Words;
import java.util.concurrent.atomic.AtomicInteger;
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
            "  muster vulnerabilities --endpoint web-1",
            "  muster vulnerabilities --unchecked"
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

    @Option(
            names = "--unchecked",
            description = "List the endpoints that could not be checked or, with --endpoint, the software.")
    private boolean unchecked;

    public VulnerabilitiesCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        if (unchecked) {
            listUnchecked();
        } else if (id == null && endpoint == null) {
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
                .column("FIX", item -> paid(item.path("fixAvailable").asBoolean() ? "yes" : "no", item))
                .column("PACKAGES", text("packages"));
        listWithUnchecked(
                filtered(Route.of("vulnerabilities")),
                table,
                "No advisory matches the fleet. 'muster advisories' shows what has been imported.");
    }

    private void listEndpoint(String name) {
        Listing listing = context.listing(rated().column("PACKAGE", text("package"))
                .column("INSTALLED", text("installedVersion"))
                .column("FIXED IN", item -> paid(Json.text(item, "fixedVersion"), item)));
        Route route = filtered(Route.of("endpoints", name, "vulnerabilities"));
        context.api().pages("GET", route, Api.Body.NONE, Long.MAX_VALUE, page -> {
            listing.add(page);
            if (!page.hasNonNull("next")
                    && (!Json.text(page, "coverage").equals("full")
                            || page.path("unchecked").asInt() > 0)) {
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
        listWithUnchecked(
                Route.of("vulnerabilities", advisory, "endpoints"), table, "No endpoint is known to be exposed.");
    }

    private void listUnchecked() {
        if (id != null || severity != null || fixable != null) {
            throw new Failure(Exit.USAGE, "--unchecked takes no ID, --severity or --fixable.");
        }
        if (endpoint == null) {
            Table<JsonNode> table =
                    context.table().column("ENDPOINT", text("endpoint")).column("WHY", text("explanation"));
            context.list(Route.of("vulnerabilities", "unchecked"), table, "Every endpoint could be checked.");
            return;
        }
        JsonNode page = context.api()
                .get(Route.of("endpoints", endpoint, "vulnerabilities").with("limit", 1));
        Listing listing = context.listing(context.table()
                .column("NAME", item -> Json.text(item, item.hasNonNull("name") ? "name" : "softwareId"))
                .column("VERSION", text("version"))
                .column("DOUBT", item -> item.path("doubt").asBoolean() ? "yes" : "no")
                .column("WHY", text("reason")));
        listing.add(JsonNodeFactory.instance.objectNode().set("items", page.path("uncheckedSoftware")));
        listing.end("No record is listed.");
        context.terminal().remark(Json.text(page, "explanation"));
    }

    /** An answer about the fleet means little without the number of endpoints that it cannot speak of. */
    private void listWithUnchecked(Route route, Table<JsonNode> table, String whenEmpty) {
        Listing listing = context.listing(table);
        AtomicInteger count = new AtomicInteger();
        context.api().pages("GET", route, Api.Body.NONE, Long.MAX_VALUE, page -> {
            listing.add(page);
            count.set(page.path("unchecked").asInt());
        });
        listing.end(whenEmpty);
        if (count.get() > 0) {
            context.terminal()
                    .remark(Words.count(count.get(), "endpoint")
                            + " could not be checked. 'muster vulnerabilities --unchecked' says why.");
        }
    }

    private static String paid(String fix, JsonNode item) {
        return item.hasNonNull("subscription") ? fix + " (needs " + Json.text(item, "subscription") + ")" : fix;
    }

    private Table<JsonNode> rated() {
        return context.table().column("ADVISORY", text("advisory")).column("SEVERITY", text("severity"));
    }

    private Route filtered(Route route) {
        return route.with("severity", severity).with("fixAvailable", fixable);
    }
}
