package io.muster.bench.drill;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.bench.load.TopicReader;
import io.muster.bench.site.Rest;
import io.muster.bench.site.Site;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** A system that reads its own topic all through the drill. */
final class Subscriber {
    /** An event as it came, and when. */
    record Event(String id, String endpoint, String type, String softwareId, long at) {}

    /** Which changes of which endpoints its filter asks for, worked out without Muster. */
    final BiPredicate<String, LinuxClient.Change> wants;

    private final List<Event> events = new ArrayList<>();
    private final TopicReader reader;

    Subscriber(Site site, String name, Map<String, List<String>> filter, BiPredicate<String, LinuxClient.Change> wants)
            throws IOException, InterruptedException {
        this.wants = wants;
        String topic = site.api().subscribe(name, "json", filter);
        reader = new TopicReader(site.kafka(), topic, record -> events.add(read(record.value())));
    }

    /** Reads to the end of the topic, and stops. */
    List<Event> finish() {
        reader.close();
        return events;
    }

    private static Event read(byte[] value) {
        try {
            JsonNode event = Rest.JSON.readTree(value);
            return new Event(
                    event.path("id").asText(),
                    event.path("subject").asText(),
                    event.path("type").asText(),
                    event.at("/data/softwareId").asText(),
                    System.nanoTime());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
