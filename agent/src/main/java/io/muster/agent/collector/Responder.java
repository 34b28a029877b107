package io.muster.agent.collector;

import io.muster.agent.collector.Responses.Sized;
import io.muster.agent.events.EventLog;
import io.muster.agent.events.SoftwareState;
import io.muster.agent.source.SourceKind;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SourceMetadataRequest;
import io.muster.protocol.swima.SourceMetadataResponse;
import io.muster.protocol.swima.SubscriptionStatusRequest;
import io.muster.protocol.swima.SubscriptionStatusResponse;
import io.muster.protocol.swima.SwimaAttribute;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rules of a SWIMA collector on one connection (RFC 8412 sections 3.8 and 3.9), as pure functions. */
record Responder(Dialect dialect, Limits limits, List<Subscription> subscriptions) {
    /**
     * What the collector is willing to do.
     *
     * @param messageLength the most bytes of responses in one go
     * @param partLength where a list of events is cut into partial lists
     */
    record Limits(int subscriptions, long messageLength, long partLength) {
        // A PT-TLS message may have 64 MiB, which must also hold the headers and the other collectors' messages.
        static final Limits DEFAULT = new Limits(64, 63L * 1024 * 1024, 4L * 1024 * 1024);
    }

    /** An establishing request, and the point in the log up to which it has been fulfilled. */
    record Subscription(int validatorId, SoftwareRequest request, long epoch, long consultedEid) {}

    record Reply(int validatorId, SwimaAttribute attribute) {}

    record Step(Responder next, List<Reply> replies) {}

    static Responder start(Dialect dialect, Limits limits) {
        return new Responder(dialect, limits, List.of());
    }

    /** One reply to each request, in order. Other attributes are ignored (section 5.2). */
    Step answer(int validatorId, List<SwimaAttribute> requests, SoftwareState softwareState) {
        Turn turn = new Turn(subscriptions);
        for (SwimaAttribute attribute : requests) {
            if (attribute instanceof SoftwareRequest request) {
                turn.reply(validatorId, respond(turn, validatorId, request, softwareState));
            } else if (attribute instanceof SubscriptionStatusRequest) {
                turn.reply(validatorId, new SubscriptionStatusResponse(turn.requestsOf(validatorId)));
            } else if (attribute instanceof SourceMetadataRequest) {
                turn.reply(validatorId, sourceMetadata());
            }
        }
        return turn.toStep();
    }

    /** One attribute for each subscription that is owed one. What does not fit stays owed until the next call. */
    Step fulfil(SoftwareState softwareState) {
        Turn turn = new Turn(List.of());
        for (Subscription subscription : subscriptions) {
            if (softwareState instanceof SoftwareState.Known known) {
                fulfil(turn, subscription, known.log());
            } else {
                cancel(turn, subscription, failed(subscription.request(), softwareState));
            }
        }
        return turn.toStep();
    }

    /** Changes the subscriptions only once the response is certain: a request succeeds whole or not at all. */
    private SwimaAttribute respond(Turn turn, int validatorId, SoftwareRequest request, SoftwareState softwareState) {
        long id = request.requestId();
        List<SoftwareRequest> own = turn.requestsOf(validatorId);
        if (own.stream().anyMatch(active -> active.requestId() == id)) {
            return new CollectorError.SubscriptionIdReuse(id, "this ID belongs to an active subscription");
        }
        int kept = turn.active.size() - (request.clearSubscriptions() ? own.size() : 0);
        if (request.subscribe() && kept >= limits.subscriptions()) {
            return new CollectorError.SubscriptionDenied(
                    id, "the limit is " + limits.subscriptions() + " subscriptions");
        }
        if (!(softwareState instanceof SoftwareState.Known known)) {
            return failed(request, softwareState);
        }
        Responses responses = new Responses(dialect, request, known.log());
        Sized sized = request.asksForEvents()
                ? responses.eventsAfter(request.earliestEid() - 1, limits.partLength(), false)
                : responses.inventory(false);
        if (!turn.take(sized)) {
            return tooLarge(request, sized, turn.room);
        }
        if (request.clearSubscriptions()) {
            turn.active.removeIf(subscription -> subscription.validatorId() == validatorId);
        }
        if (request.subscribe()) {
            turn.active.add(new Subscription(validatorId, request, known.log().epoch(), sized.consultedEid()));
        }
        return sized.response();
    }

    private void fulfil(Turn turn, Subscription subscription, EventLog log) {
        SoftwareRequest request = subscription.request();
        Responses responses = new Responses(dialect, request, log);
        // A new epoch is news even without events: only so can the subscriber learn that its copy is void.
        boolean newEpoch = subscription.epoch() != log.epoch();
        long reported = newEpoch ? 0 : subscription.consultedEid();
        if (!newEpoch && !responses.concernsEventsAfter(reported)) {
            turn.active.add(new Subscription(subscription.validatorId(), request, log.epoch(), log.lastEid()));
            return;
        }
        Sized sized = request.asksForEvents()
                ? responses.eventsAfter(reported, limits.partLength(), true)
                : responses.inventory(true);
        if (sized.length() > limits.messageLength()) {
            cancel(turn, subscription, tooLarge(request, sized, limits.messageLength()));
        } else if (turn.take(sized)) {
            turn.active.add(new Subscription(subscription.validatorId(), request, log.epoch(), sized.consultedEid()));
            turn.reply(subscription.validatorId(), sized.response());
        } else {
            turn.active.add(subscription);
        }
    }

    private static void cancel(Turn turn, Subscription subscription, CollectorError cause) {
        turn.reply(
                subscription.validatorId(),
                new CollectorError.FulfillmentFailed(subscription.request().requestId(), cause));
    }

    private static CollectorError failed(SoftwareRequest request, SoftwareState softwareState) {
        String cause = softwareState instanceof SoftwareState.Unavailable unavailable ? unavailable.cause() : "";
        return new CollectorError.Failed(request.requestId(), cause);
    }

    private static CollectorError tooLarge(SoftwareRequest request, Sized sized, long room) {
        return new CollectorError.ResponseTooLarge(
                request.requestId(), room, "the response would take " + sized.length() + " bytes");
    }

    private static SourceMetadataResponse sourceMetadata() {
        return new SourceMetadataResponse(Arrays.stream(SourceKind.values())
                .map(source -> new SourceMetadataResponse.Source(source.id(), source.description()))
                .toList());
    }

    /** A step in the making. */
    private final class Turn {
        private final List<Subscription> active;
        private final List<Reply> replies = new ArrayList<>();
        private long room = limits.messageLength();

        Turn(List<Subscription> active) {
            this.active = new ArrayList<>(active);
        }

        List<SoftwareRequest> requestsOf(int validatorId) {
            return active.stream()
                    .filter(subscription -> subscription.validatorId() == validatorId)
                    .map(Subscription::request)
                    .toList();
        }

        boolean take(Sized sized) {
            boolean fits = sized.length() <= room;
            room -= fits ? sized.length() : 0;
            return fits;
        }

        void reply(int validatorId, SwimaAttribute attribute) {
            replies.add(new Reply(validatorId, attribute));
        }

        Step toStep() {
            return new Step(new Responder(dialect, limits, List.copyOf(active)), List.copyOf(replies));
        }
    }
}
