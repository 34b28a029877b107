package io.muster.subscription.stream;

import io.muster.schemas.internal.Subscription;
import io.muster.subscription.state.TypedStore;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/** The subscriptions in force for one task. A deleted one stays in the store, so that no late copy revives it. */
final class Subscribers {
    private final TypedStore<Subscription> saved;
    private final Map<String, Subscriber> live = new LinkedHashMap<>();

    Subscribers(KeyValueStore<Bytes, byte[]> store) {
        saved = new TypedStore<>(store, TypedStore.Kind.SUBSCRIPTION, Subscription.class);
        for (String id : saved.namesAfter("", Integer.MAX_VALUE)) {
            saved.get(id).filter(one -> !one.getDeleted()).ifPresent(one -> live.put(id, Subscriber.of(one)));
        }
    }

    boolean isNewer(Subscription subscription) {
        return saved.get(subscription.getId())
                .map(known -> known.getRevision() < subscription.getRevision())
                .orElse(true);
    }

    void put(Subscriber subscriber) {
        Subscription subscription = subscriber.subscription();
        saved.put(subscriber.id(), subscription);
        if (subscription.getDeleted()) {
            live.remove(subscriber.id());
        } else {
            live.put(subscriber.id(), subscriber);
        }
    }

    Optional<Subscriber> find(String id) {
        return Optional.ofNullable(live.get(id));
    }

    List<Subscriber> of(String endpoint, Predicate<Subscription> started) {
        return live.values().stream()
                .filter(one -> started.test(one.subscription()) && one.filter().matchesEndpoint(endpoint))
                .toList();
    }

    List<Subscription> webhooks() {
        return live.values().stream()
                .map(Subscriber::subscription)
                .filter(subscription -> subscription.getWebhookUrl().isPresent())
                .toList();
    }
}
