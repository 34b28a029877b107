package io.muster.subscription.stream;

import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.internal.CatchUp;
import io.muster.schemas.internal.EndpointState;
import io.muster.schemas.internal.Introduced;
import io.muster.subscription.change.Origin;
import io.muster.subscription.change.SoftwareEvents;
import io.muster.subscription.change.VerdictEvents;
import io.muster.subscription.state.Endpoints;
import io.muster.subscription.state.TypedStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Gives new subscriptions the current state, a few endpoints in each turn. An endpoint that is about to change before
 * its turn is introduced at once. So a subscriber gets each endpoint's state once, and then every change to it.
 */
final class CurrentState {
    private static final int ENDPOINTS_PER_SCAN = 100;

    private final Endpoints endpoints;
    private final FanOut fanOut;
    private final Subscribers subscribers;
    private final TypedStore<CatchUp> saved;
    private final TypedStore<Introduced> introduced;

    /** By subscription ID. */
    private final Map<String, String> cursors = new LinkedHashMap<>();

    CurrentState(KeyValueStore<Bytes, byte[]> store, Endpoints endpoints, FanOut fanOut, Subscribers subscribers) {
        this.endpoints = endpoints;
        this.fanOut = fanOut;
        this.subscribers = subscribers;
        saved = new TypedStore<>(store, TypedStore.Kind.CATCH_UP, CatchUp.class);
        introduced = new TypedStore<>(store, TypedStore.Kind.INTRODUCED, Introduced.class);
        for (String id : saved.namesAfter("", Integer.MAX_VALUE)) {
            cursors.put(id, saved.get(id).orElseThrow().getCursor());
        }
    }

    void begin(Subscriber subscriber) {
        move(subscriber.id(), "");
    }

    boolean isIdle() {
        return cursors.isEmpty();
    }

    /** Call this before the endpoint's stored state changes. */
    void beforeChange(String endpoint, List<Subscriber> audience, Instant now) {
        for (Subscriber subscriber : audience) {
            String cursor = cursors.get(subscriber.id());
            if (cursor != null && TypedStore.compare(endpoint, cursor) > 0 && !wasIntroduced(subscriber, endpoint)) {
                introduced.put(marks(subscriber.id()) + endpoint, new Introduced());
                introduce(subscriber, endpoint, now);
            }
        }
    }

    /** Goes on for as long as this turn allows. */
    void advance(Instant now) {
        while (!cursors.isEmpty() && hasTime()) {
            Map.Entry<String, String> first = cursors.entrySet().iterator().next();
            String id = first.getKey();
            String cursor = first.getValue();
            Subscriber subscriber = subscribers.find(id).orElse(null);
            List<String> next = endpoints.after(cursor, ENDPOINTS_PER_SCAN);
            if (subscriber == null || next.isEmpty()) {
                finish(id);
                continue;
            }
            for (int i = 0; i < next.size() && hasTime(); i++) {
                cursor = next.get(i);
                fanOut.spend(1);
                if (subscriber.filter().matchesEndpoint(cursor) && !wasIntroduced(subscriber, cursor)) {
                    introduce(subscriber, cursor, now);
                }
            }
            move(id, cursor);
        }
    }

    private void introduce(Subscriber subscriber, String endpoint, Instant now) {
        EndpointState state = endpoints.get(endpoint);
        Origin origin = new Origin(subscriber.id(), endpoint, now, true);
        List<ChangeEvent> events = new ArrayList<>();
        if (subscriber.filter().matchesType(ChangeType.SOFTWARE_CREATED)) {
            events.addAll(SoftwareEvents.current(origin, endpoints.records(state)));
        }
        state.getVerdicts().forEach(latest -> events.add(VerdictEvents.current(origin, latest)));
        List<ChangeEvent> wanted =
                events.stream().filter(subscriber.filter()::matchesChange).toList();
        fanOut.send(wanted, List.of(subscriber));
        fanOut.spend(events.size() - wanted.size());
    }

    private boolean wasIntroduced(Subscriber subscriber, String endpoint) {
        return introduced.get(marks(subscriber.id()) + endpoint).isPresent();
    }

    private void move(String id, String cursor) {
        cursors.put(id, cursor);
        saved.put(id, new CatchUp(cursor));
    }

    private void finish(String id) {
        cursors.remove(id);
        saved.delete(id);
        introduced.namesAfter(marks(id), Integer.MAX_VALUE).stream()
                .takeWhile(mark -> mark.startsWith(marks(id)))
                .forEach(introduced::delete);
    }

    private boolean hasTime() {
        return fanOut.isIdle() && fanOut.hasTime();
    }

    private static String marks(String subscriptionId) {
        return subscriptionId + "/";
    }
}
