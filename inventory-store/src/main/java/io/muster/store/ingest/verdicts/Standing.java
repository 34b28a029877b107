package io.muster.store.ingest.verdicts;

import io.muster.core.internal.inventory.Evidence;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The verdict of one validator that stands for an endpoint.
 *
 * @param findings the hash of the findings, or null when there are none
 * @param heardAt the time of the last verdict that the endpoint itself caused
 */
record Standing(
        Instant time,
        Instant heardAt,
        @Nullable Instant evidenceAt,
        Result result,
        @Nullable ByteBuffer findings,
        @Nullable ByteBuffer statement) {

    static Standing of(Verdict verdict, @Nullable ByteBuffer findings, @Nullable Standing before) {
        Instant heardAt = verdict.getTime();
        ByteBuffer statement = verdict.getStatement().orElse(null);
        if (verdict.getRejudged()) {
            heardAt = before == null ? Instant.EPOCH : before.heardAt;
        }
        return new Standing(
                verdict.getTime(),
                heardAt,
                Evidence.time(verdict.getFacts()),
                verdict.getResult(),
                findings,
                statement);
    }

    /**
     * Judging again races with the endpoint. What the endpoint said last wins, whichever verdict bears the later
     * time: a stale statement or inventory judged again must not stand in for a fresh one.
     */
    boolean yieldsTo(Verdict verdict) {
        boolean notOlder = !verdict.getTime().isBefore(time);
        if (verdict.getRejudged()) {
            return notOlder
                    && !Evidence.isOverruled(verdict.getFacts(), heardAt)
                    && !Evidence.isOlder(verdict.getFacts(), evidenceAt)
                    && Objects.equals(statement, verdict.getStatement().orElse(null));
        }
        return notOlder || verdict.getTime().isAfter(heardAt);
    }

    boolean saysTheSameAs(Standing other) {
        return result == other.result && Objects.equals(findings, other.findings);
    }
}
