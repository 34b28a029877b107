package io.muster.store.support.database;

import jakarta.inject.Singleton;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.TemplateEngine;

/** Runs work in a transaction. Every call blocks, and none may be nested in another. */
@Singleton
public final class Database {
    private final Jdbi jdbi;

    public Database(DataSource source) {
        jdbi = Jdbi.create(source).setTemplateEngine(TemplateEngine.NOP);
    }

    /** All statements of the work see the same moment. */
    public <T> T read(Function<Sql, T> work) {
        return write(sql -> {
            sql.statement("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                    .update();
            return work.apply(sql);
        });
    }

    /** Commits when the work returns, and rolls back when it throws. */
    public <T> T write(Function<Sql, T> work) {
        try (Handle handle = jdbi.open()) {
            return handle.inTransaction(transaction -> work.apply(new Sql(transaction)));
        } catch (JdbiException e) {
            throw Failures.of(e);
        }
    }

    /** Each statement commits by itself, so none of its locks lasts while the database waits for this replica. */
    public <T> T autoCommit(Function<Sql, T> work) {
        try (Handle handle = jdbi.open()) {
            return work.apply(new Sql(handle));
        } catch (JdbiException e) {
            throw Failures.of(e);
        }
    }

    /** Like {@link #write}, for work without a result. */
    public void run(Consumer<Sql> work) {
        write(sql -> {
            work.accept(sql);
            return true;
        });
    }
}
