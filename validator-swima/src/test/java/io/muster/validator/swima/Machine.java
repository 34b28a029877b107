package io.muster.validator.swima;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SourceMetadataRequest;
import io.muster.protocol.swima.SourceMetadataResponse;
import io.muster.protocol.swima.SubscriptionStatusRequest;
import io.muster.protocol.swima.SubscriptionStatusResponse;
import io.muster.protocol.swima.SwimaAttribute;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** An endpoint whose collector follows RFC 8412, or the draft. It shares no logic with the validator or the agent. */
final class Machine {
    record Item(String name, int version, long recordId) {}

    record Backup(long epoch, Map<String, Item> installed, List<SoftwareEvent> log) {}

    Dialect dialect = Dialect.RFC_8412;
    String deviceId = "device-1";
    int eventsPerResponse = Integer.MAX_VALUE;
    int tagsPerResponse = Integer.MAX_VALUE;
    boolean deniesSubscriptions;
    boolean withholdsTags;

    private final Map<String, Item> installed = new TreeMap<>();
    private final List<SoftwareEvent> log = new ArrayList<>();
    private long epoch = 0x8000_0001L;
    private long lastRecordId;
    private SoftwareRequest subscription;
    private long pushedUpTo;

    static String id(String name) {
        return "example.org__" + name;
    }

    static SoftwareEntry tagged(String name, int version, long recordId) {
        String tag = "<SoftwareIdentity xmlns='http://standards.iso.org/iso/19770/-2/2015/schema.xsd' name='" + name
                + "' version='" + version + "' tagId='" + name
                + "'><Entity name='Example' regid='example.org' role='tagCreator'/></SoftwareIdentity>";
        return new SoftwareEntry(recordId, DataModel.SWID_2015, 1, id(name), "", Bytes.utf8(tag));
    }

    /** The identifier does not hold the version, so an upgrade is an alteration. */
    Machine install(String name, int version) {
        Item before = installed.get(name);
        Item item = new Item(name, version, before == null ? ++lastRecordId : before.recordId());
        installed.put(name, item);
        return logged(before == null ? Action.CREATION : Action.ALTERATION, item);
    }

    Machine remove(String name) {
        Item gone = installed.remove(name);
        return gone == null ? this : logged(Action.DELETION, gone);
    }

    Machine newEpoch() {
        epoch++;
        log.clear();
        pushedUpTo = 0;
        return this;
    }

    Backup backUp() {
        return new Backup(epoch, Map.copyOf(installed), List.copyOf(log));
    }

    Machine restore(Backup backup) {
        epoch = backup.epoch();
        installed.clear();
        installed.putAll(backup.installed());
        log.clear();
        log.addAll(backup.log());
        return this;
    }

    long epoch() {
        return epoch;
    }

    long lastEid() {
        return log.size();
    }

    /** Each as "name version", in order. */
    List<String> software() {
        return installed.values().stream()
                .map(item -> item.name() + " " + item.version())
                .toList();
    }

    boolean isSubscribed() {
        return subscription != null;
    }

    void dropSubscription() {
        subscription = null;
    }

    /** Fails the test on anything that a validator must not send. */
    SwimaAttribute answer(SwimaAttribute question) {
        if (question instanceof SubscriptionStatusRequest) {
            return new SubscriptionStatusResponse(
                    Stream.ofNullable(subscription).toList());
        }
        if (question instanceof SoftwareRequest request) {
            return answer(request);
        }
        assertThat(question).isInstanceOf(SourceMetadataRequest.class);
        return new SourceMetadataResponse(List.of(new SourceMetadataResponse.Source(1, "packages")));
    }

    /** The events that the subscriber has not been sent. */
    Optional<SwimaAttribute> push() {
        if (subscription == null || pushedUpTo == lastEid()) {
            return Optional.empty();
        }
        EventsResponse events = events(subscription, pushedUpTo + 1, true);
        pushedUpTo = events.lastConsultedEid();
        return Optional.of(events);
    }

    private SwimaAttribute answer(SoftwareRequest request) {
        long id = request.requestId();
        if (subscription != null && subscription.requestId() == id) {
            return new CollectorError.SubscriptionIdReuse(id, "");
        }
        if (request.subscribe() && deniesSubscriptions) {
            return new CollectorError.SubscriptionDenied(id, "not here");
        }
        List<SoftwareEntry> entries = installed.values().stream()
                .filter(item -> request.targets().isEmpty() || request.targets().contains(id(item.name())))
                .map(item -> tagged(item.name(), item.version(), item.recordId()))
                .toList();
        EventsResponse events = events(request, request.earliestEid(), false);
        int size = request.asksForEvents() ? events.events().size() : entries.size();
        if (!request.identifiersOnly() && size > tagsPerResponse) {
            return new CollectorError.ResponseTooLarge(id, 4096, "");
        }
        if (request.clearSubscriptions()) {
            subscription = null;
        }
        if (request.subscribe()) {
            assertThat(subscription).as("an earlier subscription").isNull();
            subscription = request;
            pushedUpTo = events.lastConsultedEid();
        }
        boolean identifiersOnly = request.identifiersOnly() || withholdsTags;
        return request.asksForEvents()
                ? events
                : new InventoryResponse(false, identifiersOnly, id, epoch, lastEid(), entries);
    }

    private EventsResponse events(SoftwareRequest request, long earliest, boolean pushed) {
        List<SoftwareEvent> events = log.stream()
                .filter(event -> event.eid() >= earliest)
                .limit(eventsPerResponse)
                .toList();
        long consulted =
                events.isEmpty() ? lastEid() : events.get(events.size() - 1).eid();
        return new EventsResponse(
                pushed, request.identifiersOnly(), request.requestId(), epoch, lastEid(), consulted, events);
    }

    private Machine logged(Action action, Item item) {
        log.add(new SoftwareEvent(lastEid() + 1, null, action, tagged(item.name(), item.version(), item.recordId())));
        return this;
    }
}
