package io.muster.gateway.radius;

import io.muster.protocol.Bytes;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Tells a retransmission from a new request, and keeps the reply for it (RFC 5080 section 2.2.2). Not thread-safe. */
final class RecentRequests {
    static final Duration LIFETIME = Duration.ofSeconds(30);
    /** About 60 MB when full. Above 3,300 requests a second it is this that ends an entry's life. */
    static final int CAPACITY = 100_000;

    private record Key(Peer peer, int identifier) {}

    /** A request that is being answered, or has been. */
    static final class Entry {
        private final Key key;
        private final Bytes authenticator;
        private final long checksum;
        private final long arrived;
        private @Nullable Bytes reply;

        private Entry(Key key, Request request, long arrived) {
            this.key = key;
            this.authenticator = Bytes.wrap(request.authenticator().toArray());
            this.checksum = checksum(request);
            this.arrived = arrived;
        }

        /** Empty while the validator is at work. */
        Optional<Bytes> reply() {
            return Optional.ofNullable(reply);
        }

        void answer(Bytes packet) {
            reply = packet;
        }
    }

    private final Map<Key, Entry> oldestFirst = new LinkedHashMap<>();
    private final LongSupplier nanoClock;

    RecentRequests(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    /** The content counts too, so that a NAS whose authenticators repeat never gets one client's reply for another. */
    Optional<Entry> original(Peer peer, Request request) {
        expire();
        return Optional.ofNullable(oldestFirst.get(new Key(peer, request.identifier())))
                .filter(entry ->
                        entry.authenticator.equals(request.authenticator()) && entry.checksum == checksum(request));
    }

    /** Takes the place of an earlier request with the same identifier, which the NAS has given up. */
    Entry add(Peer peer, Request request) {
        Entry entry = new Entry(new Key(peer, request.identifier()), request, nanoClock.getAsLong());
        oldestFirst.remove(entry.key);
        oldestFirst.put(entry.key, entry);
        return entry;
    }

    /** Lets a retransmission of a request that went unanswered count as new. */
    void forget(Entry entry) {
        oldestFirst.remove(entry.key, entry);
    }

    private void expire() {
        long now = nanoClock.getAsLong();
        Iterator<Entry> entries = oldestFirst.values().iterator();
        while (entries.hasNext()) {
            if (now - entries.next().arrived < LIFETIME.toNanos() && oldestFirst.size() <= CAPACITY) {
                return;
            }
            entries.remove();
        }
    }

    private static long checksum(Request request) {
        CRC32C crc = new CRC32C();
        crc.update(request.packet().asBuffer());
        return crc.getValue();
    }
}
