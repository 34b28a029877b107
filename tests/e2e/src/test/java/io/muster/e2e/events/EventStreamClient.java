package io.muster.e2e.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.e2e.harness.Muster;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;

/** A reader of the server-sent events. */
public final class EventStreamClient implements AutoCloseable {
    private final HttpURLConnection connection;
    private final BufferedReader lines;
    private String lastId;
    private Event lastEvent;

    /** With an empty {@code lastId} the stream starts now. */
    public EventStreamClient(Muster muster, String query, String lastId) throws IOException {
        URI uri = URI.create(muster.url() + "/api/v1/events?" + query);
        connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
        connection.setRequestProperty("Authorization", "Bearer " + muster.token());
        connection.setRequestProperty("Accept", "text/event-stream");
        connection.setRequestProperty("Last-Event-ID", lastId);
        lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
    }

    /** The next event's name, or its words if it is a change. */
    public String next() throws IOException {
        Map<String, String> fields = new HashMap<>();
        for (String line = lines.readLine(); !line.isEmpty() || fields.isEmpty(); line = lines.readLine()) {
            int colon = line.indexOf(':');
            if (colon > 0) {
                fields.put(line.substring(0, colon), line.substring(colon + 1).strip());
            }
        }
        lastId = fields.get("id");
        String name = fields.get("event");
        lastEvent = name == null ? Event.ofJson(fields.get("data").getBytes(UTF_8)) : null;
        if (name == null) {
            return lastEvent.words();
        }
        return name.equals("position") ? next() : name;
    }

    /** Fails if a signal, such as a gap, comes instead. */
    public Event nextChange() throws IOException {
        String name = next();
        if (lastEvent == null) {
            throw new AssertionError("The stream sent '" + name + "' where a change was due");
        }
        return lastEvent;
    }

    public String lastId() {
        return lastId;
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
