package io.muster.agent.health;

import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.SecurityUpdates;
import io.muster.protocol.wsh.Severity;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** The security updates class with a time in place of an age, so that it stays equal while nothing happens. */
sealed interface PendingUpdates {
    /** The protocol's "unspecified" passes every policy, though an update that nobody rated may be the worst. */
    Severity UNRATED = Severity.CRITICAL;

    SecurityUpdates at(Instant now);

    String describe();

    /** With {@code worst} empty when no security update is missing. */
    record Known(Optional<Severity> worst, Instant lastSync) implements PendingUpdates {
        @Override
        public SecurityUpdates at(Instant now) {
            // A time far in the future must read as doubtful, not as fresh.
            Duration age = Duration.between(lastSync, now).abs().truncatedTo(ChronoUnit.SECONDS);
            return new SecurityUpdates.Scanned(
                    worst.isPresent(), age, "", worst.map(Severity::flag).orElse(0));
        }

        @Override
        public String describe() {
            return (worst.isPresent() ? "some" : "none") + " missing as of " + lastSync.truncatedTo(ChronoUnit.SECONDS);
        }
    }

    record Unknown(int code) implements PendingUpdates {
        @Override
        public SecurityUpdates at(Instant now) {
            return new SecurityUpdates.Unavailable(code);
        }

        @Override
        public String describe() {
            return Codes.meaning(code);
        }
    }
}
