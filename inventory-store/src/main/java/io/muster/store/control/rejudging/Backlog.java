package io.muster.store.control.rejudging;

import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Lapse;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.Aging;
import io.muster.store.control.validators.DueEndpoint;
import io.muster.store.control.validators.RejudgeAction;
import io.muster.store.control.validators.Validator;
import io.muster.store.ingest.fleet.Liveness;
import io.muster.store.ingest.fleet.LivenessReader;
import io.muster.store.ingest.verdicts.LatestVerdicts;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The endpoints that await a new verdict. Adding one that is already there makes it be asked for afresh. */
final class Backlog {
    /** Held by whoever changes many rows, or {@link Progress}. */
    static final String LOCK = "rejudging";

    /** A request that is unanswered for this long is sent again, at doubling intervals up to 32 times this. */
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(10);

    private static final Duration OVERDUE_WAIT = Duration.ofSeconds(2);

    private static final String INSERT = "INSERT INTO rejudging (endpoint_no, validator, due_at) ";
    private static final String RESET_ON_CONFLICT = """
             ON CONFLICT (endpoint_no, validator) DO UPDATE
            SET due_at = least(rejudging.due_at, excluded.due_at), asked_at = NULL, attempts = 0
            """;

    private record Entry(int number, String id, boolean hasInventory) {}

    private Backlog() {}

    static void add(Sql sql, String validator, Collection<String> endpoints, Instant due) {
        if (!endpoints.isEmpty()) {
            sql.statement(INSERT + "SELECT no, :validator, :due FROM endpoint WHERE id = ANY (:ids)"
                            + RESET_ON_CONFLICT)
                    .bind("validator", validator)
                    .bind("due", due)
                    .bind("ids", endpoints.toArray(String[]::new))
                    .update();
        }
    }

    /** Adds every endpoint that the validator has judged. */
    static void addAll(Sql sql, String validator, Instant due) {
        sql.statement(INSERT + "SELECT endpoint_no, validator, :due FROM latest_verdict WHERE validator = :validator"
                        + RESET_ON_CONFLICT)
                .bind("due", due)
                .bind("validator", validator)
                .update();
    }

    static long endpoints(Sql sql) {
        return sql.statement("SELECT count(DISTINCT endpoint_no) FROM rejudging")
                .count();
    }

    static boolean isEmpty(Sql sql) {
        return !sql.statement("SELECT 1 FROM rejudging LIMIT 1").exists();
    }

    static void dropAnswered(Sql sql) {
        sql.statement("""
                DELETE FROM rejudging r USING latest_verdict l
                WHERE r.asked_at IS NOT NULL AND l.endpoint_no = r.endpoint_no AND l.validator = r.validator
                  AND l.time >= r.asked_at
                """).update();
    }

    /**
     * The requests to send now, which it notes as sent: as many as are due, until the validator has {@code window} to
     * answer.
     */
    static List<RejudgeAction.Send<?>> takeDue(
            Sql sql, Validator validator, Policies.Reading policy, LivenessReader liveness, int window, Instant now) {
        String name = validator.name();
        List<Entry> entries = due(sql, name, window, now);
        if (entries.isEmpty()) {
            return List.of();
        }
        int[] numbers = entries.stream().mapToInt(Entry::number).toArray();
        Map<Integer, Map<String, Verdict>> verdicts = LatestVerdicts.of(sql, numbers);
        Map<Integer, Liveness> signs = liveness.of(sql, numbers);
        Aging aging = policy.aging();
        List<RejudgeAction.Send<?>> requests = new ArrayList<>();
        Map<Integer, Instant> times = new HashMap<>();
        for (Entry entry : entries) {
            Verdict latest = verdicts.getOrDefault(entry.number(), Map.of()).get(name);
            Liveness endpoint = Objects.requireNonNull(signs.get(entry.number()));
            Lapse lapse = aging.lapse(validator, endpoint).orElse(null);
            DueEndpoint due = new DueEndpoint(entry.id(), entry.hasInventory(), latest, lapse, policy.active(), now);
            RejudgeAction action = validator.rejudge(due);
            if (action instanceof RejudgeAction.Send && lapse == null && aging.isOverdue(validator, endpoint, now)) {
                // It is about to be heard or declared silent, and what is too old must not pass meanwhile.
                action = new RejudgeAction.Postpone(now.plus(OVERDUE_WAIT));
            }
            if (action instanceof RejudgeAction.Send<?> send) {
                requests.add(send);
                times.put(entry.number(), due.verdictTime());
            } else if (action instanceof RejudgeAction.Postpone postpone) {
                postpone(sql, name, entry.number(), postpone.until());
            } else {
                drop(sql, name, entry.number());
            }
        }
        asked(sql, name, times, now);
        return requests;
    }

    private static List<Entry> due(Sql sql, String validator, int window, Instant now) {
        long open = sql.statement("SELECT count(*) FROM rejudging WHERE validator = :validator AND asked_at > :since")
                .bind("validator", validator)
                .bind("since", now.minus(RETRY_INTERVAL))
                .count();
        return sql.statement("""
                SELECT e.no, e.id, EXISTS (SELECT 1 FROM inventory i WHERE i.endpoint_no = e.no) AS has_inventory
                FROM rejudging r JOIN endpoint e ON e.no = r.endpoint_no
                WHERE r.validator = :validator AND r.due_at <= :now ORDER BY r.due_at LIMIT :limit FOR UPDATE OF r
                """)
                .bind("validator", validator)
                .bind("now", now)
                .bind("limit", Math.max(0, window - open))
                .list(row -> new Entry(row.integer("no"), row.text("id"), row.flag("has_inventory")));
    }

    /** Notes for each endpoint the time that its verdict will bear. */
    private static void asked(Sql sql, String validator, Map<Integer, Instant> times, Instant now) {
        if (times.isEmpty()) {
            return;
        }
        var rows = new Columns<>(times.entrySet());
        sql.statement("""
                UPDATE rejudging r SET asked_at = from_micros(u.time), attempts = attempts + 1,
                    due_at = :now::timestamptz + make_interval(secs => :seconds::integer << least(attempts, 5))
                FROM unnest(:numbers::integer[], :times::bigint[]) AS u (no, time)
                WHERE r.endpoint_no = u.no AND r.validator = :validator
                """)
                .bind("now", now)
                .bind("seconds", RETRY_INTERVAL.toSeconds())
                .bind("numbers", rows.integers(Map.Entry::getKey))
                .bind("times", rows.micros(Map.Entry::getValue))
                .bind("validator", validator)
                .update();
    }

    private static void postpone(Sql sql, String validator, int endpoint, Instant due) {
        sql.statement("UPDATE rejudging SET due_at = :due WHERE endpoint_no = :endpoint AND validator = :validator")
                .bind("due", due)
                .bind("endpoint", endpoint)
                .bind("validator", validator)
                .update();
    }

    private static void drop(Sql sql, String validator, int endpoint) {
        sql.statement("DELETE FROM rejudging WHERE endpoint_no = :endpoint AND validator = :validator")
                .bind("endpoint", endpoint)
                .bind("validator", validator)
                .update();
    }
}
