package io.muster.store.control.subscriptions;

import io.muster.core.internal.subscription.WebhookSecret;
import io.muster.core.internal.subscription.WebhookTargets;
import io.muster.runtime.internal.http.Problem;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.Subscription;
import io.muster.store.control.subscriptions.StoredSubscription.Phase;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** What an operator can do with subscriptions. Every call blocks, and needs the context of a request. */
@Startup
@Singleton
public final class Subscriptions {
    private static final int MAX_SUBSCRIPTIONS = 1000;
    private static final Duration BACKLOG_TIMEOUT = Duration.ofSeconds(5);

    private final Database database;
    private final Broker broker;
    private final Offsets offsets;
    private final Rollout rollout;
    private final Views views;
    private final WebhookTargets targets;
    private final Optional<String> key;

    Subscriptions(
            Database database,
            Broker broker,
            Offsets offsets,
            Rollout rollout,
            Views views,
            @ConfigProperty(name = "muster.webhooks.allow") Optional<List<String>> allowed,
            @ConfigProperty(name = "muster.webhooks.key") Optional<String> key) {
        this.database = database;
        this.broker = broker;
        this.offsets = offsets;
        this.rollout = rollout;
        this.views = views;
        this.targets = WebhookTargets.of(allowed.orElse(List.of()));
        this.key = key;
    }

    public Page<SubscriptionView> page(Paging paging) {
        String after = Objects.requireNonNullElse(paging.after(), "");
        int limit = paging.limit();
        Page<StoredSubscription> rows = paging.page(
                database.read(sql -> SubscriptionTable.after(sql, after, limit + 1)), StoredSubscription::name);
        return new Page<>(views.of(rows.items()), rows.next());
    }

    /** The subscription, or a 404. */
    public SubscriptionView find(String name) {
        StoredSubscription row =
                database.read(sql -> SubscriptionTable.find(sql, checked(name))).orElseThrow(() -> unknown(name));
        return views.of(List.of(row)).get(0);
    }

    SubscriptionView create(SubscriptionRequest request, String creator) {
        Subscription definition = request.read(UUID.randomUUID().toString(), targets);
        String secret = secret(definition);
        StoredSubscription row = withStart(definition, creator);
        database.run(sql -> {
            sql.lock("subscriptions");
            if (!SubscriptionTable.insert(sql, row)) {
                throw Problem.conflict("A subscription named '" + row.name()
                                + "' exists, or one that differs only by case or by '.' for '_'.")
                        .with("field", "name");
            }
            if (SubscriptionTable.count(sql) > MAX_SUBSCRIPTIONS) {
                throw Problem.conflict(
                        "There are " + MAX_SUBSCRIPTIONS + " subscriptions, which is the limit. Delete one first.");
            }
            broker.provideTopic(definition);
        });
        return views.ofNew(rollout.settle(row.name()) ? row.in(Phase.IN_FORCE) : row, secret);
    }

    SubscriptionView replay(String name, Instant from) {
        database.run(sql -> {
            Subscription definition = lock(sql, name);
            if (definition.getDeleted()) {
                throw Problem.conflict("'" + name + "' is being deleted.");
            }
            if (definition.getWebhookUrl().isEmpty()) {
                throw Problem.conflict(
                        "'" + name + "' has no webhook. Its consumer can seek on " + definition.getTopic() + ".");
            }
            // To Kafka a negative time is a command.
            Instant start = from.isBefore(Instant.EPOCH) ? Instant.EPOCH : from;
            SubscriptionTable.revise(sql, Subscription.newBuilder(definition).setReplayFrom(start));
        });
        rollout.settle(name);
        return find(name);
    }

    /** False if the topic is still there, because the subscription service has yet to stop writing to it. */
    boolean delete(String name) {
        database.run(sql -> {
            Subscription definition = lock(sql, name);
            if (!definition.getDeleted()) {
                SubscriptionTable.revise(
                        sql, Subscription.newBuilder(definition).setDeleted(true));
            }
        });
        return rollout.settle(name);
    }

    private StoredSubscription withStart(Subscription definition, String creator) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
        if (definition.getWithState()) {
            // The state should hold what was reported before this request. If it does not, changes make up for that.
            offsets.awaitProcessed(List.of(Topics.REPORTS, Topics.VERDICTS), BACKLOG_TIMEOUT);
            return new StoredSubscription(definition, List.of(), List.of(), Phase.STORED, now, creator);
        }
        return new StoredSubscription(
                definition, offsets.ends(Topics.REPORTS), offsets.ends(Topics.VERDICTS), Phase.STORED, now, creator);
    }

    private @Nullable String secret(Subscription definition) {
        if (definition.getWebhookUrl().isEmpty()) {
            return null;
        }
        return WebhookSecret.derive(
                        key.orElseThrow(() ->
                                Problem.badField("webhook", "is off until the operator sets muster.webhooks.key")),
                        definition.getId())
                .reveal();
    }

    private static Subscription lock(Sql sql, String name) {
        return SubscriptionTable.lock(sql, checked(name))
                .orElseThrow(() -> unknown(name))
                .definition();
    }

    private static String checked(String name) {
        if (!SubscriptionRequest.isName(name)) {
            throw unknown(name);
        }
        return name;
    }

    private static Problem unknown(String name) {
        return Problem.notFound("No subscription is named '" + name + "'.");
    }
}
