package io.muster.subscription.change;

import io.muster.core.internal.inventory.Change;
import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Action;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareChange;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The events for changes to an inventory. */
public final class SoftwareEvents {
    private static final int MAX_IDENTIFIER = 32_768;
    private static final int MAX_TEXT = 4_096;

    private SoftwareEvents() {}

    /** One event for each change of one report. The order is the endpoint's own, for records that name none. */
    public static List<ChangeEvent> of(Origin origin, List<Change> changes, VersionOrder order) {
        Map<Integer, Integer> partners = Replacements.find(changes);
        List<ChangeEvent> events = new ArrayList<>(changes.size());
        for (Change change : changes) {
            Integer partner = partners.get(events.size());
            SoftwareRecord other =
                    partner == null ? change.previous() : changes.get(partner).record();
            events.add(event(
                    origin, events.size(), change, Optional.ofNullable(other).map(SoftwareRecord::getSoftware), order));
        }
        return events;
    }

    /** An inventory as it stands, as the creation of each record. */
    public static List<ChangeEvent> current(Origin origin, List<SoftwareRecord> records) {
        List<Change> creations = records.stream()
                .map(record -> new Change(Action.CREATED, record, null, null, null))
                .toList();
        return of(origin, creations, VersionOrder.DPKG);
    }

    private static ChangeEvent event(
            Origin origin, int index, Change change, Optional<Software> other, VersionOrder order) {
        Software software = change.record().getSoftware();
        Transition transition = other.map(partner -> change.action() == Action.DELETED
                        ? transition(software, partner, order)
                        : transition(partner, software, order))
                .orElse(Transition.NONE);
        Optional<Software> named = transition == Transition.NONE ? Optional.empty() : other;
        Truncator truncator = new Truncator();
        SoftwareChange data = new SoftwareChange(
                truncator.text(software.getSoftwareId(), MAX_IDENTIFIER),
                truncator.text(software.getName(), MAX_TEXT),
                truncator.text(software.getVersion(), MAX_TEXT),
                truncator.text(software.getArchitecture(), MAX_TEXT),
                truncator.text(software.getPurl(), MAX_TEXT),
                truncator.text(change.record().getLocator(), MAX_TEXT),
                change.eid(),
                transition,
                truncator.text(named.flatMap(Software::getVersion), MAX_TEXT),
                truncator.text(named.map(Software::getSoftwareId), MAX_IDENTIFIER));
        return origin.software(type(change.action()), index, data, truncator.truncated());
    }

    private static Transition transition(Software went, Software came, VersionOrder order) {
        if (went.getVersion().isEmpty() || came.getVersion().isEmpty()) {
            return Transition.NONE;
        }
        int comparison = Platform.orderOf(came, order)
                .compare(went.getVersion().get(), came.getVersion().get());
        return comparison == 0 ? Transition.NONE : comparison < 0 ? Transition.UPGRADE : Transition.DOWNGRADE;
    }

    private static ChangeType type(Action action) {
        return switch (action) {
            case CREATED -> ChangeType.SOFTWARE_CREATED;
            case DELETED -> ChangeType.SOFTWARE_DELETED;
            case ALTERED -> ChangeType.SOFTWARE_ALTERED;
            case UNKNOWN -> ChangeType.UNKNOWN;
        };
    }
}
