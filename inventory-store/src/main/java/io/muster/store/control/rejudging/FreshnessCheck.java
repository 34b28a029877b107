package io.muster.store.control.rejudging;

import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.LapseCause;
import io.muster.store.control.validators.Aging;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.Liveness;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What follows from one look at an endpoint's age.
 *
 * @param asks whether the endpoint is to be asked for a sign of life now
 * @param outdated the validators whose verdict must now report a lapse, or no longer
 * @param next when to look again, or null if time alone changes nothing
 */
record FreshnessCheck(
        Liveness endpoint,
        Liveness.LastCheck result,
        boolean asks,
        boolean lapsed,
        List<String> outdated,
        @Nullable Instant next) {

    /** A connected endpoint is asked this many times in the span of its age. */
    private static final int ASKS_PER_AGE = 3;

    /** Longer than a validator's deadline, so that a late validator shows as a dropped connection first. */
    private static final Duration ANSWER_TIME = Duration.ofSeconds(8);

    /** By then a gateway has closed on an endpoint that does not answer, so one that is still there was never asked. */
    private static final Duration ASK_AGAIN = Duration.ofSeconds(35);

    private static final Duration SHORT_WAIT = Duration.ofSeconds(1);
    private static final Duration LONG_WAIT = Duration.ofSeconds(4);

    /** Silence is declared only up to {@code storedUntil}, the time before which all that was heard has been stored. */
    static FreshnessCheck of(Liveness endpoint, Aging aging, Instant now, Instant storedUntil) {
        Duration age = aging.maxAge(endpoint);
        List<Validator> validators = Validators.ALL.stream()
                .filter(validator -> endpoint.heard().containsKey(validator.name()))
                .toList();
        Instant oldest = validators.stream()
                .map(validator -> aging.heardAt(validator, endpoint))
                .reduce(Instant.MAX, FreshnessCheck::earlier);
        Instant askedAt = unansweredSince(endpoint, oldest, now);
        boolean mayDeclare = endpoint.connection() == ConnectionState.CLOSED
                || (askedAt != null
                        && askedAt.plus(ANSWER_TIME).isBefore(earlier(storedUntil, endpoint.gatewayHeardAt())));

        Instant silentUntil = endpoint.lastCheck().silentUntil();
        List<String> outdated = new ArrayList<>();
        List<Instant> current = new ArrayList<>();
        for (Validator validator : validators) {
            Instant heardAt = aging.heardAt(validator, endpoint);
            LapseCause cause =
                    aging.lapse(validator, endpoint).map(Lapse::getCause).orElse(null);
            if (cause == null && mayDeclare && heardAt.plus(age).isBefore(storedUntil)) {
                cause = LapseCause.SILENT;
                silentUntil = silentUntil == null || heardAt.isAfter(silentUntil) ? heardAt : silentUntil;
            }
            if (cause == null) {
                current.add(heardAt);
            }
            Liveness.Heard standing = endpoint.heard().get(validator.name());
            if (standing != null && standing.lapse() != cause) {
                outdated.add(validator.name());
            }
        }

        boolean lapsed = current.size() < validators.size();
        boolean askable = endpoint.connection() == ConnectionState.OPEN && !endpoint.revoked();
        boolean asks =
                askable && askedAt == null && (lapsed || !oldest.isAfter(now.minus(age.dividedBy(ASKS_PER_AGE))));
        askedAt = asks ? now : askedAt;
        Instant next = askable && lapsed ? now.plus(ASK_AGAIN) : null;
        if (!current.isEmpty()) {
            next = next(endpoint, Collections.min(current), age, now);
        }
        Liveness.LastCheck result = new Liveness.LastCheck(age, askedAt, askedAt == null ? null : oldest, silentUntil);
        return new FreshnessCheck(endpoint, result, asks, lapsed, outdated, next);
    }

    /** An answer is told by the time of the last verdict having moved, which holds however the clocks differ. */
    private static @Nullable Instant unansweredSince(Liveness endpoint, Instant heardAt, Instant now) {
        Instant askedAt = endpoint.lastCheck().askedAt();
        boolean unanswered = askedAt != null
                && askedAt.plus(ASK_AGAIN).isAfter(now)
                && endpoint.connection() == ConnectionState.OPEN
                && heardAt.equals(endpoint.lastCheck().askedAfter());
        return unanswered ? askedAt : null;
    }

    private static Instant next(Liveness endpoint, Instant heardAt, Duration age, Instant now) {
        Duration step = age.dividedBy(ASKS_PER_AGE);
        if (now.isBefore(heardAt.plus(step))) {
            return heardAt.plus(step);
        }
        if (now.isBefore(heardAt.plus(age))) {
            return earlier(heardAt.plus(age), now.plus(step));
        }
        boolean excused =
                endpoint.connection() == ConnectionState.DROPPED || endpoint.connection() == ConnectionState.SEND_ONLY;
        return now.plus(excused ? LONG_WAIT : SHORT_WAIT);
    }

    private static Instant earlier(Instant one, Instant other) {
        return one.isBefore(other) ? one : other;
    }
}
