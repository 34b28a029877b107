package io.muster.cli.command;

import static io.muster.cli.command.Cells.field;
import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Terminal;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "subscriptions",
        description = "List, create and delete subscribers to changes.",
        footer = {
            "",
            "Examples:",
            "  muster subscriptions",
            "  muster subscriptions create siem --type verdict.changed",
            "  muster subscriptions delete siem"
        })
public final class SubscriptionsCommand implements Runnable {
    private final Context context;

    public SubscriptionsCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        list();
    }

    @Command(
            description = "List the subscribers with their lag and last error. This is the default.",
            footer = {"", "Example:", "  muster subscriptions list --json"})
    void list() {
        Table<JsonNode> table = context.table()
                .column("NAME", text("name"))
                .column("STATE", SubscriptionsCommand::state)
                .column("FORMAT", text("format"))
                .column("DELIVERY", item -> Json.text(item, item.hasNonNull("webhook") ? "webhook/url" : "topic"))
                .column("LAG", text("lag"))
                .column("LAST ERROR", text("webhook/lastError"));
        context.list(
                Route.of("subscriptions"),
                table,
                "No subscribers yet. Add one with 'muster subscriptions create NAME'.");
    }

    @Command(
            description = "Give a subscriber a topic of its own, and a webhook if it has no Kafka.",
            footer = {
                "",
                "Examples:",
                "  muster subscriptions create cmdb --start current",
                "  muster subscriptions create patching --software 'openssl*' --format avro",
                "  muster subscriptions create chat --type verdict.changed --webhook https://hooks.example.org/in"
            })
    void create(
            @Parameters(paramLabel = "NAME") String name,
            @Mixin EventFilter filter,
            @Option(
                            names = "--format",
                            paramLabel = "json|avro",
                            defaultValue = "json",
                            description = "CloudEvents in JSON (the default), or Avro.")
                    String format,
            @Option(
                            names = "--start",
                            paramLabel = "now|current",
                            defaultValue = "now",
                            description = "With changes from now on (the default), or with the current state first.")
                    String start,
            @Option(names = "--webhook", paramLabel = "URL", description = "Also post each event to this address.")
                    @Nullable
                    String webhook) {
        ObjectNode request = Json.object()
                .put("name", name)
                .put("format", format.toLowerCase(Locale.ROOT))
                .put("start", start.toLowerCase(Locale.ROOT));
        request.set("filter", filter.toJson());
        if (webhook != null) {
            request.putObject("webhook").put("url", webhook);
        }
        context.show(context.api().post(Route.of("subscriptions"), request), this::describe);
        if (webhook != null) {
            context.terminal().remark("Keep the signing secret: it is not shown again.");
        }
    }

    @Command(
            description = "Show one subscriber.",
            footer = {"", "Example:", "  muster subscriptions show cmdb"})
    void show(@Parameters(paramLabel = "NAME") String name) {
        context.show(context.api().get(Route.of("subscriptions", name)), this::describe);
    }

    @Command(
            description = "Send a webhook its events again, from a time.",
            footer = {"", "Example:", "  muster subscriptions replay chat --from 2h"})
    void replay(
            @Parameters(paramLabel = "NAME") String name,
            @Option(names = "--from", required = true, paramLabel = "TIME", description = "From " + Moment.FORMS + ".")
                    Instant from) {
        JsonNode request = Json.object().put("from", from.toString());
        context.show(context.api().post(Route.of("subscriptions", name, "replay"), request), this::describe);
    }

    @Command(
            description = "Delete a subscriber and its topic.",
            footer = {"", "Example:", "  muster subscriptions delete cmdb"})
    void delete(@Parameters(paramLabel = "NAME") String name) {
        context.api().delete(Route.of("subscriptions", name));
        context.terminal().remark("Deleted " + name + ".");
    }

    private void describe(JsonNode subscription) {
        Terminal terminal = context.terminal();
        field(terminal, "Name", Json.text(subscription, "name"));
        field(terminal, "State", state(subscription));
        field(terminal, "Topic", Json.text(subscription, "topic"));
        field(terminal, "Format", Json.text(subscription, "format"));
        field(terminal, "Types", Json.text(subscription, "filter/types"));
        field(terminal, "Endpoints", Json.text(subscription, "filter/endpoints"));
        field(terminal, "Software", Json.text(subscription, "filter/software"));
        field(terminal, "Lag", Json.text(subscription, "lag"));
        field(terminal, "Webhook", Json.text(subscription, "webhook/url"));
        field(terminal, "Signing secret", Json.text(subscription, "webhook/secret"));
        field(
                terminal,
                "Last delivery",
                Cells.age("webhook/lastDeliveredAt", context.clock()).apply(subscription));
        field(terminal, "Last error", Json.text(subscription, "webhook/lastError"));
    }

    private static String state(JsonNode subscription) {
        String webhook = Json.text(subscription, "webhook/status");
        return webhook.isEmpty() || webhook.equals("ok") ? Json.text(subscription, "state") : webhook;
    }
}
