package io.muster.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that choose events, for a subscription and for watching alike. */
final class EventFilter {
    static final String TYPE_PREFIX = "muster.";

    @Option(
            names = "--type",
            split = ",",
            paramLabel = "TYPE",
            completionCandidates = Types.class,
            description = "Only these events: ${COMPLETION-CANDIDATES}.")
    private List<String> types = new ArrayList<>();

    @Option(names = "--endpoint", paramLabel = "GLOB", description = "Only these endpoints.")
    private List<String> endpoints = new ArrayList<>();

    @Option(names = "--software", paramLabel = "GLOB", description = "Only this software.")
    private List<String> software = new ArrayList<>();

    static final class Types implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of(
                            "software.created",
                            "software.deleted",
                            "software.altered",
                            "inventory.baseline",
                            "verdict.changed",
                            "endpoint.deleted")
                    .iterator();
        }
    }

    Route applyTo(Route route) {
        return route.withEach("type", fullTypes())
                .withEach("endpoint", endpoints)
                .withEach("software", software);
    }

    JsonNode toJson() {
        ObjectNode filter = Json.object();
        filter.set("types", Json.array(fullTypes()));
        filter.set("endpoints", Json.array(endpoints));
        filter.set("software", Json.array(software));
        return filter;
    }

    private List<String> fullTypes() {
        return types.stream()
                .map(type -> type.startsWith(TYPE_PREFIX) ? type : TYPE_PREFIX + type)
                .toList();
    }
}
