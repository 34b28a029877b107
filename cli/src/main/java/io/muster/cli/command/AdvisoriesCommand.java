package io.muster.cli.command;

import static io.muster.cli.command.Cells.field;
import static io.muster.cli.command.Cells.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Context;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Progress;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Terminal;
import io.muster.cli.terminal.Words;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
        name = "advisories",
        description = "Import OSV advisories, and see which ones Muster has.",
        footer = {"", "Examples:", "  muster advisories import all.zip", "  muster advisories show DSA-5724-1"})
public final class AdvisoriesCommand implements Runnable {
    private static final List<String> OUTCOMES =
            List.of("added", "updated", "unchanged", "withdrawn", "ignored", "failed");
    private static final String NONE = "No advisories. Import some with 'muster advisories import'.";

    private final Context context;

    public AdvisoriesCommand(Context context) {
        this.context = context;
    }

    @Override
    public void run() {
        context.show(context.api().get(Route.of("advisories", "status")), status -> {
            Terminal terminal = context.terminal();
            field(terminal, "Advisories", Json.text(status, "advisories"));
            field(terminal, "Changed", Cells.age("changedAt", context.clock()).apply(status));
            status.path("releases")
                    .propertyStream()
                    .forEach(release ->
                            field(terminal, release.getKey(), release.getValue().asText()));
            printFeeds(status);
            if (status.path("advisories").asLong() == 0) {
                terminal.remark(NONE);
            }
        });
    }

    @Command(
            name = "import",
            description = "Import OSV files, directories of them, or osv.dev's zip exports.",
            footer = {"", "Example:", "  muster advisories import Debian/all.zip advisories/"})
    int importFiles(@Parameters(arity = "1..*", paramLabel = "PATH") List<String> paths) {
        List<Upload> uploads = Upload.plan(paths.stream().map(context::path).toList());
        if (uploads.isEmpty()) {
            throw new Failure(
                    Exit.REFUSED, "There is no .json, .jsonl, .zip or .gz file in " + String.join(", ", paths));
        }
        ObjectNode total = Json.object().put("read", 0);
        OUTCOMES.forEach(outcome -> total.put(outcome, 0));
        long size = uploads.stream().mapToLong(Upload::size).sum();
        ArrayNode errors = total.putArray("errors");
        try (Progress progress = Progress.ofBytes(context.terminal(), "Importing", size)) {
            for (Upload upload : uploads) {
                JsonNode answer = send(upload, progress);
                errors.addAll(Json.list(answer, "errors"));
                answer.propertyStream()
                        .filter(count -> count.getValue().isNumber())
                        .forEach(count -> total.put(
                                count.getKey(),
                                total.path(count.getKey()).asLong()
                                        + count.getValue().asLong()));
            }
        }
        context.show(total, this::printImport);
        return (total.path("failed").asLong() == 0 ? Exit.OK : Exit.REFUSED).code();
    }

    @Command(
            description = "Fetch the configured feeds now.",
            footer = {"", "Example:", "  muster advisories refresh"})
    int refresh() {
        JsonNode answer = context.api().call("POST", Route.of("advisories", "refresh"), Api.Body.NONE);
        context.show(answer, this::printFeeds);
        boolean failed = Json.list(answer, "feeds").stream().anyMatch(feed -> feed.hasNonNull("error"));
        return (failed ? Exit.UNAVAILABLE : Exit.OK).code();
    }

    @Command(
            description = "List advisories, whether or not they affect the fleet.",
            footer = {"", "Example:", "  muster advisories list CVE-2024"})
    void list(@Parameters(arity = "0..1", paramLabel = "SEARCH") @Nullable String search) {
        Table<JsonNode> table = context.table()
                .column("ADVISORY", text("id"))
                .column("SEVERITY", text("severity"))
                .column("PUBLISHED", Cells.time("published", context.clock()))
                .column("SUMMARY", text("summary"));
        context.list(Route.of("advisories").with("q", search), table, search == null ? NONE : "No advisory matches.");
    }

    @Command(
            description = "Show an advisory and the packages that it is about.",
            footer = {"", "Example:", "  muster advisories show DSA-5724-1"})
    void show(@Parameters(paramLabel = "ADVISORY") String id) {
        context.show(context.api().get(Route.of("advisories", id)), advisory -> {
            Terminal terminal = context.terminal();
            field(terminal, "Advisory", Json.text(advisory, "id"));
            field(terminal, "Also known as", Json.text(advisory, "aliases"));
            field(terminal, "Severity", Json.text(advisory, "severity"));
            field(terminal, "Summary", Json.text(advisory, "summary"));
            terminal.blankLine();
            context.table()
                    .column("RELEASE", text("release"))
                    .column("PACKAGE", text("package"))
                    .column("FIXED IN", affected -> String.join(", ", Cells.each(affected, "ranges", "fixed")))
                    .print(Json.list(advisory, "affected"));
        });
    }

    @Command(
            description = "Delete an advisory.",
            footer = {"", "Example:", "  muster advisories delete DSA-5724-1"})
    void delete(@Parameters(paramLabel = "ADVISORY") String id) {
        context.api().delete(Route.of("advisories", id));
        context.terminal().remark("Deleted " + id + ".");
    }

    /** A file that is refused whole counts as failed, and the others still go. */
    private JsonNode send(Upload upload, Progress progress) {
        String name = upload.files().size() == 1 ? upload.files().get(0).toString() : null;
        Api.Body body = Api.Body.streaming(() -> upload.open(progress::advance));
        try {
            return context.api().call("POST", Route.of("advisories", "import").with("name", name), body);
        } catch (Failure failure) {
            if (failure.exit() != Exit.REFUSED) {
                throw failure;
            }
            ObjectNode answer = Json.object().put("failed", upload.files().size());
            answer.putArray("errors").addObject().put("file", name).put("message", failure.getMessage());
            return answer;
        }
    }

    private void printImport(JsonNode total) {
        for (JsonNode error : Json.list(total, "errors")) {
            String file = Json.text(error, "file");
            String message = Json.text(error, "message");
            context.terminal().remark(message.contains(file) ? message : file + ": " + message);
        }
        String outcomes = OUTCOMES.stream()
                .filter(outcome -> total.path(outcome).asLong() > 0)
                .map(outcome -> Json.text(total, outcome) + " " + outcome)
                .collect(Collectors.joining(", "));
        String read = Words.count(total.path("read").asLong(), "advisory", "advisories");
        context.terminal().print("Read " + read + (outcomes.isEmpty() ? "" : ": " + outcomes) + ".");
    }

    private void printFeeds(JsonNode holder) {
        context.table()
                .column("FEED", text("url"))
                .column("CHECKED", Cells.age("checkedAt", context.clock()))
                .column("ERROR", text("error"))
                .print(Json.list(holder, "feeds"));
    }
}
