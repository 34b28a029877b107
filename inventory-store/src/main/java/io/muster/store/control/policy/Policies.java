package io.muster.store.control.policy;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.InvalidPolicyException;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.runtime.internal.http.Problem;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.control.validators.Aging;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.outbox.Outbox;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The versions of the policy. The highest is in force. */
@Singleton
public final class Policies {
    private static final Logger LOG = Logger.getLogger(Policies.class);
    private static final String LOCK = "policy";

    private final Database database;
    private final Outbox outbox;
    private volatile Reading lastRead = new Reading(ActivePolicy.DEFAULTS, null);

    /** A version that cannot be read, such as one that a later release has set, has the defaults and the cause. */
    public record Reading(ActivePolicy active, @Nullable String fault) {
        /** The ages under this version. */
        public Aging aging() {
            return new Aging(fault == null ? active.policy() : null);
        }
    }

    Policies(Database database, Outbox outbox) {
        this.database = database;
        this.outbox = outbox;
    }

    /** The broker may have been replaced, or the database restored, since the policy was set. */
    void republish(@Observes StartupEvent event) {
        database.run(sql -> {
            sql.lock(LOCK);
            sql.statement("SELECT * FROM policy ORDER BY version DESC LIMIT 1")
                    .first(row -> PolicyInfo.read(row, row.text("text")))
                    .ifPresent(current -> publish(sql, current, Objects.requireNonNull(current.text())));
        });
    }

    /** The defaults stand in for a version that cannot be read, so that the fleet is still judged again. */
    public ActivePolicy current(Sql sql) {
        return read(sql).active();
    }

    /** The policy in force, or a 409 that says why it cannot be read. */
    ActivePolicy requireReadable(Sql sql) {
        Reading reading = read(sql);
        if (reading.fault() != null) {
            throw Problem.conflict("Policy version " + reading.active().version() + " cannot be read: "
                    + reading.fault() + ". Get it as YAML, correct it and apply it again.");
        }
        return reading.active();
    }

    public Reading read(Sql sql) {
        long version = currentVersion(sql);
        Reading reading = lastRead;
        if (reading.active().version() != version) {
            try {
                reading = new Reading(new ActivePolicy(version, PolicyReader.read(text(sql, version))), null);
            } catch (InvalidPolicyException e) {
                LOG.errorf("The policy in force cannot be read: version=%d cause=%s", version, e.getMessage());
                reading = new Reading(new ActivePolicy(version, Policy.DEFAULTS), String.valueOf(e.getMessage()));
            }
            lastRead = reading;
        }
        return reading;
    }

    public static long currentVersion(Sql sql) {
        return sql.statement("SELECT max(version) FROM policy").count();
    }

    /** The version with its text, or a 404. */
    static PolicyInfo require(Sql sql, long version) {
        if (version == 0) {
            return PolicyInfo.DEFAULTS;
        }
        return sql.statement("SELECT * FROM policy WHERE version = :version")
                .bind("version", version)
                .first(row -> PolicyInfo.read(row, row.text("text")))
                .orElseThrow(() -> Problem.notFound("The policy has no version " + version + "."));
    }

    static String text(Sql sql, long version) {
        return Objects.requireNonNull(require(sql, version).text());
    }

    static List<PolicyInfo> before(Sql sql, long version, int limit) {
        return sql.statement("""
                SELECT version, rules, set_by, set_at, restored_from FROM policy
                WHERE version < :version ORDER BY version DESC LIMIT :limit
                """).bind("version", version).bind("limit", limit).list(row -> PolicyInfo.read(row, null));
    }

    /** Makes a draft the next version, and returns when the broker has it. */
    PolicyInfo set(Draft draft, String setBy, IfMatch condition, @Nullable Long restoredFrom) {
        PolicyInfo set = database.write(sql -> {
            sql.lock(LOCK);
            long current = currentVersion(sql);
            condition.require(current);
            Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
            PolicyInfo next = new PolicyInfo(
                    current + 1, setBy, now, draft.policy().software().size(), restoredFrom, null);
            insert(sql, next, draft.text());
            publish(sql, next, draft.text());
            return next;
        });
        lastRead = new Reading(new ActivePolicy(set.version(), draft.policy()), null);
        LOG.infof("Policy set: version=%d rules=%d by=%s", set.version(), set.rules(), setBy);
        outbox.flush();
        return set;
    }

    static void insert(Sql sql, PolicyInfo version, String text) {
        sql.statement("""
                        INSERT INTO policy (version, text, rules, set_by, set_at, restored_from)
                        VALUES (:version, :text, :rules, :setBy, :setAt, :restoredFrom)
                        """)
                .bind("version", version.version())
                .bind("text", text)
                .bind("rules", version.rules())
                .bind("setBy", version.setBy())
                .bind("setAt", version.setAt())
                .bind("restoredFrom", version.restoredFrom())
                .update();
    }

    private void publish(Sql sql, PolicyInfo info, String text) {
        outbox.add(
                sql,
                ServiceTopics.POLICY,
                ServiceTopics.CURRENT_POLICY,
                ActivePolicy.publish(
                        info.version(),
                        text,
                        Objects.requireNonNull(info.setBy()),
                        Objects.requireNonNull(info.setAt())));
    }
}
