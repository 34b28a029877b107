package io.muster.store.control.advisories;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.advisory.OsvRecord;
import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.Follower;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.outbox.Outbox;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;

/**
 * The advisories in force. The database keeps them. Queries use an index that follows the topic, so that the store
 * sees exactly what the validators see.
 */
@Startup
@Singleton
public final class Advisories {
    private static final int REPAIRS_PER_TRANSACTION = 500;

    private final Database database;
    private final Outbox outbox;
    private final AdvisoryIndex index;
    private final Follower follower;

    Advisories(Database database, Outbox outbox, CompactedTopics tables, Jobs jobs, AdvisorySettings settings) {
        this.database = database;
        this.outbox = outbox;
        index = new AdvisoryIndex(settings.maxAge());
        follower = tables.follow(ServiceTopics.ADVISORIES, index::update);
        jobs.every("advisory-repair", Duration.ofHours(1), this::repairTopic);
    }

    public AdvisoryIndex index() {
        return index;
    }

    /** Blocks until the broker and the index have every change that is committed. Not in a transaction. */
    public void catchUp() {
        if (!outbox.tryFlush()) {
            throw new UnavailableException("The advisories are stored and not yet published");
        }
        try {
            follower.catchUp().join();
        } catch (CompletionException e) {
            throw new UnavailableException("Cannot read " + ServiceTopics.ADVISORIES, e);
        }
    }

    /** Stores records in one transaction, and says what each did. */
    List<AdvisoryTable.Effect> store(List<OsvRecord> records) {
        return database.write(sql -> AdvisoryTable.store(sql, records, toOutbox(sql)));
    }

    /** Takes an advisory out of force until it is next imported. Returns whether there was one. */
    boolean remove(String id) {
        return database.write(sql -> AdvisoryTable.remove(sql, id, toOutbox(sql)));
    }

    /** Makes the topic agree with the database after one of the two was replaced or restored. */
    private void repairTopic() {
        catchUp();
        Set<String> unmatched =
                index.all().stream().map(Advisory::getId).collect(Collectors.toCollection(HashSet::new));
        database.run(sql -> AdvisoryTable.eachInForce(sql, (id, modified) -> {
            if (index.find(id).map(Advisory::getModified).equals(Optional.of(modified))) {
                unmatched.remove(id);
            } else {
                unmatched.add(id);
            }
        }));
        List<String> ids = List.copyOf(unmatched);
        for (int from = 0; from < ids.size(); from += REPAIRS_PER_TRANSACTION) {
            List<String> some = ids.subList(from, Math.min(ids.size(), from + REPAIRS_PER_TRANSACTION));
            database.run(sql -> AdvisoryTable.republish(sql, some, toOutbox(sql)));
        }
    }

    private AdvisoryTable.Changes toOutbox(Sql sql) {
        return (id, advisory) -> outbox.add(sql, ServiceTopics.ADVISORIES, id, advisory);
    }
}
