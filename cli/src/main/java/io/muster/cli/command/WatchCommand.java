package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Follower;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "watch",
        description = "Print changes of software and of verdicts as they happen.",
        footer = {
            "",
            "Examples:",
            "  muster watch",
            "  muster watch --software 'openssl*' --endpoint 'web-*'",
            "  muster watch --type verdict.changed --count 1 --json"
        })
public final class WatchCommand implements Callable<Integer> {
    private final Context context;
    private String lastEventId = "";
    private long printed;

    @Mixin
    private EventFilter filter = new EventFilter();

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many events.")
    private long count = Long.MAX_VALUE;

    public WatchCommand(Context context) {
        this.context = context;
    }

    @Override
    public Integer call() throws InterruptedException {
        Table<JsonNode> table = context.table()
                .column("TIME", Cells.time("time", context.clock()))
                .column("ENDPOINT", 20, Cells.text("subject"))
                .column("EVENT", 18, WatchCommand::type)
                .column("WHAT", WatchCommand::describe);
        Follower follower = new Follower(context.terminal());
        follower.follow(() -> read(follower, table));
        return Exit.OK.code();
    }

    /** Reads server-sent events. An ID counts once its event is whole, so a cut stream resumes without loss. */
    private boolean read(Follower follower, Table<JsonNode> table) {
        Api.Body request = Api.Body.accepting("text/event-stream");
        if (!lastEventId.isEmpty()) {
            request = request.with("Last-Event-ID", lastEventId);
        }
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(
                context.api().open("GET", filter.applyTo(Route.of("events")), request), StandardCharsets.UTF_8))) {
            follower.reached();
            String id = lastEventId;
            String name = "";
            StringBuilder data = new StringBuilder();
            while (printed < count) {
                String line = lines.readLine();
                if (line == null) {
                    throw new IOException("the server ended it");
                } else if (line.startsWith("id:")) {
                    id = line.substring("id:".length()).strip();
                } else if (line.startsWith("event:")) {
                    name = line.substring("event:".length()).strip();
                } else if (line.startsWith("data:")) {
                    data.append(line, "data:".length(), line.length());
                } else if (line.isEmpty()) {
                    dispatch(name, data.toString(), table);
                    lastEventId = id;
                    name = "";
                    data.setLength(0);
                }
            }
            return false;
        } catch (IOException e) {
            throw new Failure(Exit.UNAVAILABLE, "Lost the event stream: " + Failure.causeOf(e) + ".");
        }
    }

    private void dispatch(String name, String data, Table<JsonNode> table) throws IOException {
        if (name.equals("ready") && lastEventId.isEmpty()) {
            context.terminal().remark("Watching for changes. Press Ctrl-C to stop.");
        } else if (name.equals("gap")) {
            context.terminal().remark("Some events were missed: Muster no longer keeps those from that long ago.");
        } else if (name.isEmpty() && !data.isBlank()) {
            context.stream(List.of(Json.read(data.getBytes(StandardCharsets.UTF_8))), table);
            printed++;
        }
    }

    private static String type(JsonNode event) {
        return Json.text(event, "type").replace(EventFilter.TYPE_PREFIX, "");
    }

    private static String describe(JsonNode event) {
        JsonNode data = event.path("data");
        return switch (type(event)) {
            case "software.created", "software.deleted", "software.altered" -> software(data);
            case "inventory.baseline" -> Words.count(data.path("records").asLong(), "package");
            case "verdict.changed" -> verdict(data);
            default -> "";
        };
    }

    private static String software(JsonNode change) {
        String software = (Cells.softwareName(change) + " " + Json.text(change, "version")).strip();
        if (!change.hasNonNull("transition")) {
            return software;
        }
        String direction = Json.text(change, "action").equals("deleted") ? " to " : " from ";
        return software + " (" + Json.text(change, "transition") + direction + Json.text(change, "otherVersion") + ")";
    }

    private static String verdict(JsonNode verdict) {
        String before = verdict.hasNonNull("previousResult") ? Json.text(verdict, "previousResult") + " -> " : "";
        String rules = verdict.path("failedRules").isEmpty() ? "" : " (" + Json.text(verdict, "failedRules") + ")";
        return before + Json.text(verdict, "result") + rules;
    }
}
