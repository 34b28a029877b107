package io.muster.subscription.stream;

import io.muster.core.internal.inventory.Applied;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.EndpointState;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.LatestVerdict;
import io.muster.subscription.change.Origin;
import io.muster.subscription.change.SoftwareEvents;
import io.muster.subscription.change.VerdictEvents;
import io.muster.subscription.state.Endpoints;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What one report or verdict means, worked out before anything is written. A record that fails here has changed
 * nothing, and can go to the dead letters.
 *
 * @param save brings the endpoint's stored state up to date
 */
record EndpointUpdate(List<ChangeEvent> events, Runnable save) {
    private static final EndpointUpdate NOTHING = new EndpointUpdate(List.of(), () -> {});

    static EndpointUpdate of(InventoryReport report, Endpoints endpoints) {
        EndpointState state = endpoints.get(report.getEndpoint());
        if (isForgotten(state, report.getReceivedAt())) {
            return NOTHING;
        }
        Applied applied = endpoints.inventoryFor(state, report).apply(report);
        Origin origin = new Origin(report.getId(), report.getEndpoint(), report.getReceivedAt(), false);
        Runnable save = () -> endpoints.save(state, applied);
        return switch (applied.outcome()) {
            case BASELINE ->
                new EndpointUpdate(List.of(origin.baseline(applied.added().size())), save);
            case APPLIED -> {
                Platform platform = Platform.of(applied.inventory()
                        .header()
                        .flatMap(InventoryHeader::getSystem)
                        .orElse(null));
                yield new EndpointUpdate(SoftwareEvents.of(origin, applied.changes(), platform.order()), save);
            }
            case FORGOTTEN -> forget(origin, state, endpoints);
            // The store finds the same gap and asks for a snapshot, which is then compared with what is known here.
            case REPEAT, OUT_OF_SYNC -> NOTHING;
        };
    }

    static EndpointUpdate of(Verdict verdict, Endpoints endpoints) {
        EndpointState state = endpoints.get(verdict.getEndpoint());
        Optional<LatestVerdict> previous = state.getVerdicts().stream()
                .filter(known -> known.getVerdict().getValidator().equals(VerdictEvents.validator(verdict)))
                .findFirst();
        // A verdict on stored state may have been on its way while that state was deleted.
        boolean ofDeleted = verdict.getRejudged()
                && isEmpty(state)
                && state.getForgottenAt().isAfter(Instant.EPOCH);
        if (ofDeleted
                || isForgotten(state, verdict.getTime())
                || previous.filter(known -> !VerdictEvents.replaces(verdict, known))
                        .isPresent()) {
            return NOTHING;
        }
        LatestVerdict next = VerdictEvents.summary(verdict, previous);
        List<LatestVerdict> verdicts = new ArrayList<>(state.getVerdicts());
        previous.ifPresent(verdicts::remove);
        verdicts.add(next);
        Origin origin = new Origin(verdict.getId(), verdict.getEndpoint(), verdict.getTime(), false);
        EndpointState after = new EndpointState(
                state.getEndpoint(),
                state.getHeader().orElse(null),
                state.getBuckets(),
                state.getRecords(),
                verdicts,
                state.getForgottenAt());
        return new EndpointUpdate(
                VerdictEvents.change(origin, previous, next).stream().toList(), () -> endpoints.save(after));
    }

    private static EndpointUpdate forget(Origin origin, EndpointState state, Endpoints endpoints) {
        // Verdicts come on another topic, so those of an endpoint that is back may have overtaken its deletion.
        List<LatestVerdict> later = state.getVerdicts().stream()
                .filter(known -> known.getHeardAt().isAfter(origin.time()))
                .toList();
        List<ChangeEvent> events = new ArrayList<>();
        if (!isEmpty(state)) {
            events.add(origin.deletion());
            later.forEach(latest -> events.add(VerdictEvents.current(origin, latest)));
        }
        return new EndpointUpdate(events, () -> {
            endpoints.deleteRecords(state);
            endpoints.save(new EndpointState(state.getEndpoint(), null, 0, 0, later, origin.time()));
        });
    }

    private static boolean isForgotten(EndpointState state, Instant time) {
        return !time.isAfter(state.getForgottenAt());
    }

    private static boolean isEmpty(EndpointState state) {
        return state.getHeader().isEmpty() && state.getVerdicts().isEmpty();
    }
}
