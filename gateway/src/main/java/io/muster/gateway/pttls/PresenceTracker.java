package io.muster.gateway.pttls;

import io.muster.schemas.internal.ConnectionState;
import java.util.HashMap;
import java.util.Map;

/** Which endpoints are connected to this replica, and for which that has changed since it was last reported. */
final class PresenceTracker {
    /** By endpoint, then by the connection's name. */
    private final Map<String, Map<String, ConnectionState>> open = new HashMap<>();

    private Map<String, ConnectionState> changes = new HashMap<>();

    synchronized void set(String endpoint, String connection, ConnectionState state) {
        Map<String, ConnectionState> connections = open.computeIfAbsent(endpoint, unused -> new HashMap<>(2));
        if (state == ConnectionState.CLOSED || state == ConnectionState.DROPPED) {
            connections.remove(connection);
        } else if (connections.put(connection, state) == state) {
            return;
        }
        if (connections.isEmpty()) {
            open.remove(endpoint);
        }
        changes.put(endpoint, connections.isEmpty() ? state : stateOf(connections));
    }

    /** The changes since the last call, and with {@code whole} every connected endpoint too. */
    synchronized Map<String, ConnectionState> take(boolean whole) {
        Map<String, ConnectionState> taken = changes;
        changes = new HashMap<>();
        if (whole) {
            open.forEach((endpoint, connections) -> taken.put(endpoint, stateOf(connections)));
        }
        return taken;
    }

    private static ConnectionState stateOf(Map<String, ConnectionState> connections) {
        return connections.containsValue(ConnectionState.OPEN) ? ConnectionState.OPEN : ConnectionState.SEND_ONLY;
    }
}
