package io.muster.core.internal.inventory;

import io.muster.schemas.internal.SnapshotMark;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Tells from an inventory's snapshots whether two machines use its endpoint's credential. */
public final class Clones {
    /** How long the flag outlasts its evidence. */
    private static final Duration MEMORY = Duration.ofDays(1);

    private static final Duration BUDGET_PERIOD = Duration.ofHours(1);
    private static final int BUDGET = 6;

    /** One restored backup turns the EIDs back. Twins that share an epoch do it again and again. */
    private static final int SUSPICIOUS_REWINDS = 3;

    private Clones() {}

    /** Whether two device IDs are both known and not the same. */
    public static boolean differ(Optional<String> deviceId, Optional<String> other) {
        return deviceId.isPresent() && other.isPresent() && !deviceId.equals(other);
    }

    /** Whether clones have had all the resyncs that they get for now. */
    public static boolean exhausted(List<SnapshotMark> marks, Instant now) {
        return since(marks, now.minus(BUDGET_PERIOD)).size() >= BUDGET && suspected(marks, now);
    }

    static boolean suspected(List<SnapshotMark> marks, Instant now) {
        List<SnapshotMark> recent = since(marks, now.minus(MEMORY));
        if (recent.stream().filter(SnapshotMark::getRewound).count() >= SUSPICIOUS_REWINDS) {
            return true;
        }
        for (int i = marks.size() - recent.size(); i < marks.size(); i++) {
            if (marks.get(i).getRival() || hasReturned(marks.get(i), marks.subList(0, i))) {
                return true;
            }
        }
        return false;
    }

    /** A reinstalled machine replaces its predecessor for good. One that was replaced and comes back has a twin. */
    private static boolean hasReturned(SnapshotMark mark, List<SnapshotMark> earlier) {
        return earlier.stream().anyMatch(other -> sameMachine(mark, other))
                && !sameMachine(mark, earlier.get(earlier.size() - 1));
    }

    private static boolean sameMachine(SnapshotMark one, SnapshotMark other) {
        return one.getEpoch() == other.getEpoch() && !differ(one.getDeviceId(), other.getDeviceId());
    }

    private static List<SnapshotMark> since(List<SnapshotMark> marks, Instant start) {
        return marks.stream().filter(mark -> mark.getTime().isAfter(start)).toList();
    }
}
