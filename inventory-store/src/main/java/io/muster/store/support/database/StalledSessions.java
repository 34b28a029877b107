package io.muster.store.support.database;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.quarkus.scheduler.Scheduled;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import org.jboss.logging.Logger;

/**
 * Ends the transactions of a replica that has stopped answering, once another session waits for their locks. Every
 * replica does this, since the paused one may hold the leases. PostgreSQL's own idle timeout would not do: it misses a
 * client that stops in the middle of a statement or of its result, and it ends slow transactions that are in nobody's way.
 */
@Singleton
final class StalledSessions {
    private static final Logger LOG = Logger.getLogger(StalledSessions.class);

    /** As long as Kafka waits before it moves the replica's partitions. */
    private static final Duration LIMIT = Duration.ofSeconds(10);

    private final Database database;

    StalledSessions(Database database) {
        this.database = database;
    }

    @Scheduled(every = "1s", concurrentExecution = Scheduled.ConcurrentExecution.SKIP)
    void check() {
        try {
            for (int pid : end(LIMIT)) {
                LOG.warnf("Ended the database session of a replica that stalled while it held locks: pid=%d", pid);
            }
        } catch (UnavailableException e) {
            LOG.debugf("Could not look for stalled sessions: cause=%s", e.getMessage());
        }
    }

    /**
     * Returns the process IDs of those that it ended. The limit counts from a session's last statement, and a fifth of
     * it from that statement's end, so that one which has itself just waited for a lock has time to go on.
     */
    List<Integer> end(Duration limit) {
        return database.autoCommit(
                sql -> sql.statement("""
                        SELECT pid, pg_terminate_backend(pid) FROM pg_stat_activity
                        WHERE datname = current_database() AND usename = session_user
                            AND application_name = current_setting('application_name')
                            AND wait_event_type = 'Client'
                            AND query_start < now() - :millis * interval '1 ms'
                            AND state_change < now() - :millis * interval '1 ms' / 5
                            AND pid IN (SELECT unnest(pg_blocking_pids(pid)) FROM pg_stat_activity
                                        WHERE wait_event_type = 'Lock')
                        """).bind("millis", limit.toMillis()).list(row -> row.integer("pid")));
    }
}
