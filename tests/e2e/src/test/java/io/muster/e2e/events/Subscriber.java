package io.muster.e2e.events;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A subscription on the shared instance, until it is closed. */
record Subscriber(JsonNode created) implements AutoCloseable {
    /** To the endpoints that match the glob, with more members of the request if need be. */
    static Subscriber to(String endpoints, Map<String, ?> more) {
        Map<String, Object> request = new HashMap<>(more);
        request.put("name", Scratch.name("subscriber"));
        request.putIfAbsent("filter", Map.of("endpoints", List.of(endpoints)));
        return new Subscriber(Muster.shared()
                .api()
                .post("/subscriptions", request)
                .expect(201)
                .json());
    }

    String name() {
        return created.get("name").asText();
    }

    String topic() {
        return created.get("topic").asText();
    }

    String route() {
        return "/subscriptions/" + name();
    }

    JsonNode status() {
        return Muster.shared().api().get(route()).expect(200).json();
    }

    List<Event> events() {
        boolean avro = created.get("format").asText().equals("avro");
        return Muster.shared().broker().records(topic()).stream()
                .map(record -> avro ? Event.ofAvro(record.value()) : Event.ofJson(record.value()))
                .toList();
    }

    /** Waits until its topic holds these events and no others. */
    void awaitExactly(String... words) {
        eventually(() -> assertThat(Event.words(events())).containsExactly(words));
    }

    @Override
    public void close() {
        Muster.shared().api().delete(route());
    }
}
