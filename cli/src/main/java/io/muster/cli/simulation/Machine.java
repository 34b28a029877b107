package io.muster.cli.simulation;

import io.muster.protocol.Bytes;
import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.protocol.tag.PackageTag;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;

/** The software of a simulated endpoint, with the log of its changes. Thread-safe. */
public final class Machine {
    private final String product;
    private final String version;
    /** A new epoch tells the server that the log of an earlier run is gone. */
    private final long epoch = ThreadLocalRandom.current().nextLong(1, 1L << Integer.SIZE);

    private final Map<String, Installed> byName = new LinkedHashMap<>();
    private final List<Logged> log = new ArrayList<>();
    private long lastRecordId;
    private boolean withholdsTags;

    private record Installed(long recordId, PackageTag tag) {
        SoftwareEntry entry(boolean identifierOnly) {
            Bytes content = identifierOnly ? Bytes.EMPTY : Bytes.wrap(tag.toXml());
            return new SoftwareEntry(recordId, DataModel.SWID_2015, 0, tag.softwareId(), "", content);
        }
    }

    private record Logged(long eid, Instant time, Action action, Installed item) {}

    /** Takes the operating system's name and version, and what is installed at the start. */
    public Machine(String product, String version, Collection<PackageTag> packages) {
        this.product = product;
        this.version = version;
        packages.forEach(tag -> byName.put(tag.name(), new Installed(++lastRecordId, tag)));
    }

    /** From now on its inventory is a list of identifiers, as from a collector that has no tags to give. */
    public synchronized void withholdTags() {
        withholdsTags = true;
    }

    /** Installs packages in one step, each in place of any other version of it. */
    public synchronized void install(Collection<PackageTag> packages) {
        for (PackageTag tag : packages) {
            remove(List.of(tag.name()));
            Installed item = new Installed(++lastRecordId, tag);
            byName.put(tag.name(), item);
            note(Action.CREATION, item);
        }
    }

    public synchronized void remove(Collection<String> names) {
        for (String name : names) {
            Installed item = byName.remove(name);
            if (item != null) {
                note(Action.DELETION, item);
            }
        }
    }

    public synchronized List<PackageTag> installed() {
        return byName.values().stream().map(Installed::tag).toList();
    }

    public synchronized long lastEid() {
        return log.size();
    }

    String product() {
        return product;
    }

    String version() {
        return version;
    }

    /** Answers a request. If it asks for events, they are those from {@code earliestEid} on. */
    synchronized SoftwareResponse answer(SoftwareRequest request, long earliestEid, boolean fulfillment) {
        Set<String> targets = Set.copyOf(request.targets());
        Predicate<Installed> wanted =
                item -> targets.isEmpty() || targets.contains(item.tag().softwareId());
        boolean bare = request.identifiersOnly() || (withholdsTags && !request.asksForEvents());
        if (!request.asksForEvents()) {
            List<SoftwareEntry> entries = byName.values().stream()
                    .filter(wanted)
                    .map(item -> item.entry(bare))
                    .toList();
            return new InventoryResponse(fulfillment, bare, request.requestId(), epoch, lastEid(), entries);
        }
        List<SoftwareEvent> events = log.subList((int) Math.min(earliestEid - 1, log.size()), log.size()).stream()
                .filter(event -> wanted.test(event.item()))
                .map(event -> new SoftwareEvent(
                        event.eid(), event.time(), event.action(), event.item().entry(bare)))
                .toList();
        return new EventsResponse(fulfillment, bare, request.requestId(), epoch, lastEid(), lastEid(), events);
    }

    private void note(Action action, Installed item) {
        log.add(new Logged(log.size() + 1L, Instant.now().truncatedTo(ChronoUnit.SECONDS), action, item));
    }
}
