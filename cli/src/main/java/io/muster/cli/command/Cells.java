package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.api.Json;
import io.muster.cli.terminal.Terminal;
import io.muster.cli.terminal.Words;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The values of the API as the commands print them. */
final class Cells {
    private static final DateTimeFormatter LOCAL_TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");

    private Cells() {}

    static Function<JsonNode, String> text(String path) {
        return node -> Json.text(node, path);
    }

    static Function<JsonNode, String> time(String path, Clock clock) {
        return instant(path, time -> LOCAL_TIME.format(time.atZone(clock.getZone())));
    }

    static Function<JsonNode, String> age(String path, Clock clock) {
        return instant(path, time -> Words.ago(time, clock.instant()));
    }

    private static Function<JsonNode, String> instant(String path, Function<Instant, String> format) {
        return text(path)
                .andThen(time -> time.isEmpty()
                        ? ""
                        : format.apply(OffsetDateTime.parse(time).toInstant()));
    }

    /** A record without a name goes by its identifier. */
    static String softwareName(JsonNode software) {
        return Json.text(software, software.hasNonNull("name") ? "name" : "softwareId");
    }

    /** One member of each object in a list, without blanks or repeats. */
    static List<String> each(JsonNode node, String list, String member) {
        return Json.list(node, list).stream()
                .map(text(member))
                .filter(value -> !value.isEmpty())
                .distinct()
                .toList();
    }

    static String labels(JsonNode node) {
        return node.path("labels")
                .propertyStream()
                .map(label -> label.getKey() + "=" + label.getValue().asText())
                .collect(Collectors.joining(", "));
    }

    static String findings(JsonNode holder) {
        return Json.list(holder, "findings").stream().map(Cells::finding).collect(Collectors.joining("; "));
    }

    static String finding(JsonNode finding) {
        String note = finding.path("enforced").asBoolean(true) ? "" : " (not enforced)";
        return Json.text(finding, "rule") + note + ": " + Json.text(finding, "message");
    }

    /** One line of a description, left out when there is nothing to say. */
    static void field(Terminal terminal, String name, String value) {
        if (!value.isBlank()) {
            terminal.print(String.format("%-15s %s", name + ":", value.strip()));
        }
    }
}
