package io.muster.runtime.internal.kafka;

import io.muster.schemas.Part;
import io.muster.schemas.Parts;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Joins the parts on one partition, and knows from which offset a restart would lose none of them. */
final class Reassembly {
    /** Longer than a producer keeps trying. By the records' own clock, so that a slow consumer drops nothing. */
    static final Duration ABANDONED_AFTER = Duration.ofMinutes(10);

    private final Map<String, Transfer> open = new LinkedHashMap<>();
    private long next = -1;

    /** The whole value that this record is or completes. */
    Optional<byte[]> accept(long offset, long timestamp, byte[] value) {
        skip(offset);
        if (!open.isEmpty()) {
            open.values().removeIf(transfer -> timestamp - transfer.lastSeen > ABANDONED_AFTER.toMillis());
        }
        Optional<Part> part = Parts.asPart(value);
        return part.isEmpty() ? Optional.of(value) : add(part.get(), offset, timestamp);
    }

    void skip(long offset) {
        next = offset + 1;
    }

    /** Negative before the first record. */
    long resumeOffset() {
        return open.isEmpty() ? next : open.values().iterator().next().firstOffset;
    }

    private Optional<byte[]> add(Part part, long offset, long timestamp) {
        if (part.getIndex() == 0) {
            open.putIfAbsent(part.getTransfer(), new Transfer(offset));
        }
        Transfer transfer = open.get(part.getTransfer());
        // The tail of a transfer that was whole before a restart, or one with a piece missing.
        if (transfer == null || part.getIndex() != transfer.parts.size()) {
            return Optional.empty();
        }
        transfer.parts.add(part);
        transfer.lastSeen = timestamp;
        if (transfer.parts.size() < part.getCount()) {
            return Optional.empty();
        }
        open.remove(part.getTransfer());
        return Optional.of(Parts.join(transfer.parts));
    }

    private static final class Transfer {
        final long firstOffset;
        final List<Part> parts = new ArrayList<>();
        long lastSeen;

        Transfer(long firstOffset) {
            this.firstOffset = firstOffset;
        }
    }
}
