package io.muster.validator.swima.conversation;

import io.muster.protocol.patnc.PaError;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.CollectorError.Failed;
import io.muster.protocol.swima.CollectorError.FulfillmentFailed;
import io.muster.protocol.swima.CollectorError.Other;
import io.muster.protocol.swima.CollectorError.ResponseTooLarge;
import io.muster.protocol.swima.CollectorError.SubscriptionDenied;
import io.muster.protocol.swima.CollectorError.SubscriptionIdReuse;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.protocol.swima.SourceMetadataResponse;
import io.muster.protocol.swima.SubscriptionStatusResponse;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.internal.Assessment;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.OpenRequest;
import io.muster.schemas.internal.Purpose;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Matches a batch's attributes to the open request and the subscription, and decides what each refusal means. */
final class Receiver {
    private final Exchange exchange;
    private final Conversation.Builder conversation;
    private final Assessment.Builder assessment;
    private final Synchronizer synchronizer;
    private @Nullable OpenRequest unanswered;

    Receiver(Exchange exchange) {
        this.exchange = exchange;
        conversation = exchange.conversation;
        assessment = exchange.assessment;
        synchronizer = new Synchronizer(exchange);
        unanswered = assessment.getOpen();
    }

    /** Takes a batch. When the answer is due and is missing, the open request counts as refused. */
    void receive(Inbox inbox, boolean answerIsDue) {
        if (inbox.fault() != null) {
            exchange.fail(inbox.fault());
            return;
        }
        CollectorError refusal = inbox.attributes().stream()
                .filter(this::isFromOurCollector)
                .map(Inbox.Received::attribute)
                .flatMap(attribute -> refusalIn(attribute).stream())
                .findFirst()
                .orElse(null);
        for (Inbox.Received received : inbox.attributes()) {
            if (isFromOurCollector(received)) {
                take(received, refusal);
            } else if (received.attribute() instanceof SoftwareResponse response
                    && response.requestId() <= conversation.getLastRequestId()) {
                conversation.setSecondCollector(true);
            }
        }
        if (unanswered != null && refusal != null) {
            refused(unanswered, refusal);
        } else if (unanswered != null && answerIsDue) {
            // strongSwan drops a response that is too large, and says nothing.
            fallBack(
                    unanswered,
                    "no software inventory collector answered",
                    unanswered.getPurpose() == Purpose.INVENTORY);
        }
    }

    private boolean isFromOurCollector(Inbox.Received received) {
        return exchange.collectorId().orElse(received.collectorId()) == received.collectorId();
    }

    private void take(Inbox.Received received, @Nullable CollectorError refusal) {
        SwimaAttribute attribute = received.attribute();
        // Matched by ID alone: strongSwan sets no fulfillment flag, and may answer beside an error.
        if (attribute instanceof SoftwareResponse response) {
            OpenRequest open = unanswered;
            if (open != null && response.requestId() == open.getId()) {
                unanswered = null;
                conversation.setCollectorId(received.collectorId());
                answered(open, response, refusal);
            } else if (exchange.isSubscription(response.requestId())) {
                synchronizer.pushed(response);
            }
        } else if (attribute instanceof FulfillmentFailed ended && exchange.isSubscription(ended.subscriptionId())) {
            exchange.note("the subscription ended: " + words(ended.cause()));
            conversation.setSubscriptionId(null);
            assessment.setInSync(false);
        } else if (attribute instanceof SubscriptionStatusResponse status) {
            if (status.subscriptions().stream().noneMatch(active -> exchange.isSubscription(active.requestId()))) {
                conversation.setSubscriptionId(null);
            }
        } else if (attribute instanceof SourceMetadataResponse metadata) {
            Map<String, String> sources = new TreeMap<>();
            metadata.sources().forEach(source -> sources.put("" + source.id(), Text.quoted(source.metadata())));
            assessment.setSources(sources);
        }
    }

    private void answered(OpenRequest open, SoftwareResponse response, @Nullable CollectorError refusal) {
        if (refusal instanceof SubscriptionDenied) {
            assessment.setNoSubscription(true);
        } else if (open.getSubscribe()) {
            conversation.setSubscriptionId(open.getId());
        }
        if (!synchronizer.answered(open, response)) {
            fallBack(open, "the collector answered a request for an inventory with events", false);
        }
    }

    /** The attribute, if it is an error about the open request. */
    private Optional<CollectorError> refusalIn(SwimaAttribute attribute) {
        if (unanswered == null || !(attribute instanceof CollectorError error)) {
            return Optional.empty();
        }
        long id = unanswered.getId();
        boolean concerns = (error instanceof Failed failed && failed.requestId() == id)
                || (error instanceof SubscriptionDenied denied && denied.requestId() == id)
                || (error instanceof ResponseTooLarge large && large.requestId() == id)
                || (error instanceof SubscriptionIdReuse reuse && reuse.requestId() == id)
                || (error instanceof Other other && !isAboutAnotherAttribute(other));
        return concerns ? Optional.of(error) : Optional.empty();
    }

    private boolean isAboutAnotherAttribute(Other error) {
        return new PaError(error.vendor(), error.code(), error.information())
                .unsupportedType()
                .filter(type -> type.type() != exchange.dialect().requestType())
                .isPresent();
    }

    private void refused(OpenRequest open, CollectorError error) {
        if (error instanceof Other other
                && other.vendor() == 0
                && other.code() == PaError.ATTRIBUTE_TYPE_NOT_SUPPORTED
                && exchange.collectorId().isEmpty()) {
            // The collector does not know this dialect's request, so ask in the other dialect.
            if (conversation.getDraft()) {
                exchange.fail("the collector supports neither RFC 8412 nor the 2016 SWID draft");
            }
            conversation.setDraft(!conversation.getDraft());
            assessment.setSnapshots(0);
        } else if (error instanceof SubscriptionIdReuse && !assessment.getIdWasTaken()) {
            // A subscription outlived what was remembered of it. The next request has another ID, and clears it.
            assessment.setIdWasTaken(true);
        } else if (error instanceof SubscriptionDenied && open.getSubscribe()) {
            exchange.note(words(error));
            assessment.setNoSubscription(true);
        } else {
            fallBack(open, words(error), error instanceof ResponseTooLarge);
        }
    }

    /** Settles for less: identifiers for records, an inventory for events. Only a missing inventory is an error. */
    private void fallBack(OpenRequest open, String cause, boolean tooLarge) {
        boolean smallerFormIsLeft = tooLarge && !open.getIdentifiersOnly();
        if (open.getPurpose() == Purpose.INVENTORY && !smallerFormIsLeft) {
            exchange.fail(cause);
            return;
        }
        exchange.note(cause);
        switch (open.getPurpose()) {
            case INVENTORY -> assessment.setRecordsTooLarge(true);
            case EVENTS -> {
                assessment.setIdentifierEvents(true);
                assessment.setNoEvents(!smallerFormIsLeft);
            }
            case TARGETS -> assessment.setRefresh(true);
            case TAGS -> {
                if (!tooLarge) {
                    assessment.setTagsDone(true);
                } else if (assessment.getTagsPerRequest() > 1) {
                    assessment.setTagsPerRequest(assessment.getTagsPerRequest() / 2);
                } else {
                    assessment.setTagsAfter(open.getLastTarget());
                }
            }
        }
    }

    private static String words(CollectorError error) {
        if (error instanceof Failed failed) {
            return "the collector failed" + saying(failed.description());
        }
        if (error instanceof SubscriptionDenied denied) {
            return "the collector denied the subscription" + saying(denied.description());
        }
        if (error instanceof ResponseTooLarge large) {
            return "the response is above the collector's limit of " + large.maximumSize() + " bytes"
                    + saying(large.description());
        }
        if (error instanceof SubscriptionIdReuse reuse) {
            return "the collector takes the request ID for a subscription's" + saying(reuse.description());
        }
        return error instanceof Other other
                ? "the collector sent PA-TNC error " + other.vendor() + "/" + other.code()
                : "the collector could not fulfil a subscription";
    }

    private static String saying(String description) {
        return description.isBlank() ? "" : ": " + Text.quoted(description);
    }
}
