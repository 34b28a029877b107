package io.muster.store.query.events;

import io.muster.runtime.internal.http.Problem;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The next offset on each partition of the changes. As an event's ID it lets any replica resume the stream. */
final class Position {
    private final long[] offsets;

    Position(long... offsets) {
        this.offsets = offsets.clone();
    }

    static Position parse(String id) {
        String[] parts = id.strip().split("-", -1);
        if (!Arrays.stream(parts).allMatch(part -> part.matches("\\d{1,18}"))) {
            throw Problem.badField("Last-Event-ID", "is not an ID that this stream gave out");
        }
        return new Position(Arrays.stream(parts).mapToLong(Long::parseLong).toArray());
    }

    long offset(int partition) {
        return offsets[partition];
    }

    void move(int partition, long offset) {
        offsets[partition] = offset;
    }

    /** Whether the topic still has all that follows this position. */
    boolean isWithin(Position first, Position end) {
        return Arrays.equals(offsets, within(first, end).offsets);
    }

    /** The nearest position that loses nothing more. One beyond the end is from a topic that has been replaced. */
    Position within(Position first, Position end) {
        Position nearest = new Position(first.offsets);
        for (int partition = 0; partition < Math.min(offsets.length, first.offsets.length); partition++) {
            if (offsets[partition] > first.offset(partition) && offsets[partition] <= end.offset(partition)) {
                nearest.move(partition, offsets[partition]);
            }
        }
        return nearest;
    }

    @Override
    public String toString() {
        return Arrays.stream(offsets).mapToObj(Long::toString).collect(Collectors.joining("-"));
    }
}
