package io.muster.protocol.soh;

import java.time.Instant;
import java.util.Optional;

/** A Windows FILETIME: an unsigned count of 100 ns since 1601. */
public record FileTime(long ticks) {
    /** What clients write where there is no time to give. */
    public static final FileTime NONE = new FileTime(-1);

    private static final long TICKS_PER_SECOND = 10_000_000;
    private static final long SECONDS_BEFORE_1970 = 11_644_473_600L;

    public static FileTime of(Instant time) {
        return new FileTime((time.getEpochSecond() + SECONDS_BEFORE_1970) * TICKS_PER_SECOND + time.getNano() / 100);
    }

    /** Empty for all zeros and all ones, which both stand for no time. */
    public Optional<Instant> toInstant() {
        if (ticks == 0 || ticks == NONE.ticks) {
            return Optional.empty();
        }
        return Optional.of(Instant.ofEpochSecond(
                Long.divideUnsigned(ticks, TICKS_PER_SECOND) - SECONDS_BEFORE_1970,
                Long.remainderUnsigned(ticks, TICKS_PER_SECOND) * 100));
    }
}
