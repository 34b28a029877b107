package io.muster.store.support.database;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A transaction that has done its work and has not yet committed, like that of a paused replica. */
public final class OpenTransaction {
    private final CompletableFuture<Void> worked = new CompletableFuture<>();
    private final CompletableFuture<Void> resumed = new CompletableFuture<>();
    private final CompletableFuture<Void> ended;

    public OpenTransaction(Database database, Consumer<Sql> work) {
        ended = inBackground(() -> database.run(sql -> {
            work.accept(sql);
            worked.complete(null);
            resumed.join();
        }));
        CompletableFuture.anyOf(worked, ended).join();
    }

    /** Fails after a minute, so that a lock which is never released fails a test rather than hanging it. */
    public static CompletableFuture<Void> inBackground(Runnable work) {
        return CompletableFuture.runAsync(work, task -> {
                    Thread thread = new Thread(task);
                    thread.setDaemon(true);
                    thread.start();
                })
                .orTimeout(1, TimeUnit.MINUTES);
    }

    /** Starts the work, and returns once it waits for a lock. */
    public static CompletableFuture<Void> blocked(Database database, Runnable work) {
        CompletableFuture<Void> result = inBackground(work);
        await().pollInterval(Duration.ofMillis(10))
                .until(() -> database.write(sql -> sql.statement("""
                        SELECT count(*) FROM pg_stat_activity
                        WHERE wait_event_type = 'Lock' AND datname = current_database()
                        """).count()) > 0);
        return result;
    }

    public void commit() {
        resumed.complete(null);
        ended.join();
    }

    public void rollBack() {
        resumed.cancel(false);
        ended.exceptionally(expected -> null).join();
    }
}
