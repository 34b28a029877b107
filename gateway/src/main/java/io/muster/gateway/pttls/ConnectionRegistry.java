package io.muster.gateway.pttls;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** This replica's connections, counted against their limits from the TCP handshake on. */
final class ConnectionRegistry<C> {
    private final PtTlsSettings limits;
    /** The address of each connection that has not logged in. */
    private final Map<C, String> unauthenticated = new HashMap<>();

    private final Map<String, Integer> unauthenticatedByAddress = new HashMap<>();
    private final Map<C, String> names = new HashMap<>();
    /** Oldest first. */
    private final Map<String, List<C>> byEndpoint = new HashMap<>();

    private boolean closed;

    ConnectionRegistry(PtTlsSettings limits) {
        this.limits = limits;
    }

    /** Returns why the connection is refused, or empty when it is now in the registry. */
    synchronized Optional<DisconnectCause> enter(C connection, String address) {
        if (closed) {
            return Optional.of(DisconnectCause.DRAINED);
        }
        if (size() >= limits.maxConnections()) {
            return Optional.of(DisconnectCause.TOO_MANY_CONNECTIONS);
        }
        if (unauthenticated.size() >= limits.maxUnauthenticated()
                || unauthenticatedByAddress.getOrDefault(address, 0) >= limits.maxUnauthenticatedPerAddress()) {
            return Optional.of(DisconnectCause.TOO_MANY_UNAUTHENTICATED);
        }
        unauthenticated.put(connection, address);
        unauthenticatedByAddress.merge(address, 1, Integer::sum);
        return Optional.empty();
    }

    /** Records a login. Returns the connection that must make room for it, if any. */
    synchronized Optional<C> name(C connection, String endpoint) {
        removeUnauthenticated(connection);
        names.put(connection, endpoint);
        List<C> siblings = byEndpoint.computeIfAbsent(endpoint, unused -> new ArrayList<>(1));
        siblings.add(connection);
        return siblings.size() > limits.maxConnectionsPerEndpoint()
                ? Optional.of(siblings.remove(0))
                : Optional.empty();
    }

    synchronized void leave(C connection) {
        removeUnauthenticated(connection);
        String endpoint = names.remove(connection);
        if (endpoint != null) {
            byEndpoint.computeIfPresent(endpoint, (unused, siblings) -> {
                siblings.remove(connection);
                return siblings.isEmpty() ? null : siblings;
            });
        }
        if (closed && size() == 0) {
            notifyAll();
        }
    }

    synchronized List<C> of(String endpoint) {
        return List.copyOf(byEndpoint.getOrDefault(endpoint, List.of()));
    }

    /** Lets nobody else enter, and returns those who are in. */
    synchronized List<C> close() {
        closed = true;
        List<C> all = new ArrayList<>(unauthenticated.keySet());
        all.addAll(names.keySet());
        return all;
    }

    /** Blocks, after {@link #close}, until all have left or the time is up. */
    synchronized void awaitEmpty(long millis) throws InterruptedException {
        long end = System.nanoTime() + millis * 1_000_000;
        for (long left = millis; size() > 0 && left > 0; left = (end - System.nanoTime()) / 1_000_000) {
            wait(left);
        }
    }

    synchronized int authenticated() {
        return names.size();
    }

    synchronized int unauthenticated() {
        return unauthenticated.size();
    }

    private int size() {
        return unauthenticated.size() + names.size();
    }

    private void removeUnauthenticated(C connection) {
        String address = unauthenticated.remove(connection);
        if (address != null) {
            unauthenticatedByAddress.computeIfPresent(address, (unused, count) -> count == 1 ? null : count - 1);
        }
    }
}
