package io.muster.store.control.subscriptions;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.Topic;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.store.control.subscriptions.StoredSubscription.Phase;
import io.muster.store.support.database.Database;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.jboss.logging.Logger;

/**
 * Carries a stored revision into force: publishes it, waits until every task has committed it, and only then deletes
 * the topic of a deleted one, since a write to a missing topic would stall the stream. Each step may be repeated, so a
 * job finishes what a request could not.
 *
 * <p>A replica that stalls loses its transaction and the row's lock, and may reach the broker afterwards. That does no
 * harm: the subscription service ignores a revision that is not its latest, and a topic is deleted by its ID, which a
 * later topic of the same name does not share.
 */
@Startup
@Singleton
final class Rollout {
    private static final Logger LOG = Logger.getLogger(Rollout.class);
    private static final Topic<Subscription> TOPIC = SubscriptionTopics.SUBSCRIPTIONS;
    private static final Duration SETTLE_TIMEOUT = Duration.ofSeconds(15);

    private final Database database;
    private final Publisher publisher;
    private final Broker broker;
    private final Offsets offsets;
    private final int partitions;

    Rollout(Database database, Publisher publisher, Broker broker, Offsets offsets, KafkaClients kafka, Jobs jobs) {
        this.database = database;
        this.publisher = publisher;
        this.broker = broker;
        this.offsets = offsets;
        this.partitions = kafka.partitions(TOPIC);
        jobs.every("subscriptions", Duration.ofSeconds(3), () -> {
            restoreTopics();
            List<StoredSubscription> unsettled = database.read(SubscriptionTable::unsettled);
            settle(unsettled.stream().map(StoredSubscription::name).toList(), Duration.ofMillis(500));
        });
    }

    /** Blocks until the latest revision is in force. False if that is left to the job. */
    boolean settle(String name) {
        try {
            return settle(List.of(name), SETTLE_TIMEOUT);
        } catch (UnavailableException e) {
            LOG.warnf(
                    "A subscription's change is stored and will take effect later: name=%s cause=%s",
                    name, e.getMessage());
            return false;
        }
    }

    private boolean settle(List<String> names, Duration timeout) {
        List<Subscription> published =
                names.stream().flatMap(name -> publish(name).stream()).toList();
        if (!published.isEmpty() && !offsets.awaitProcessed(List.of(TOPIC), timeout)) {
            return false;
        }
        published.forEach(this::complete);
        return true;
    }

    /** The revision that is on the topic and not known to be in force. */
    private Optional<Subscription> publish(String name) {
        return database.write(sql -> {
            Optional<StoredSubscription> found = SubscriptionTable.lock(sql, name);
            found.filter(row -> row.phase() == Phase.STORED).ifPresent(row -> {
                Publisher.await(IntStream.range(0, partitions)
                        .mapToObj(partition -> publisher.sendTo(
                                TOPIC, partition, row.definition().getId(), row.copyFor(partition, partitions)))
                        .toList());
                SubscriptionTable.advance(sql, row.definition(), Phase.PUBLISHED);
            });
            return found.filter(row -> row.phase() != Phase.IN_FORCE).map(StoredSubscription::definition);
        });
    }

    private void complete(Subscription revision) {
        database.run(sql -> {
            if (!revision.getDeleted()) {
                SubscriptionTable.advance(sql, revision, Phase.IN_FORCE);
            } else if (SubscriptionTable.lock(sql, revision.getName()).isPresent()) {
                // If the row is still there after this, the ID is not that of a later subscription's topic.
                Optional<Uuid> topic = broker.managedTopicId(revision.getTopic());
                if (SubscriptionTable.delete(sql, revision)) {
                    topic.ifPresent(broker::deleteTopic);
                }
            }
        });
    }

    /** A topic that was deleted behind Muster's back holds up every subscriber until it is there again. */
    private void restoreTopics() {
        List<String> names = database.read(SubscriptionTable::names);
        Set<String> existing = names.isEmpty() ? Set.of() : broker.topics();
        for (String name : names) {
            if (existing.contains(Topics.subscriber(name).name())) {
                continue;
            }
            try {
                database.run(sql ->
                        SubscriptionTable.lock(sql, name).ifPresent(row -> broker.provideTopic(row.definition())));
            } catch (Problem e) {
                LOG.errorf("A subscription has lost its topic: name=%s cause=%s", name, e.getMessage());
            }
        }
    }
}
