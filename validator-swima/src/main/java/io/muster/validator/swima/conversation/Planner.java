package io.muster.validator.swima.conversation;

import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SourceMetadataRequest;
import io.muster.protocol.swima.SubscriptionStatusRequest;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.internal.Assessment;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.OpenRequest;
import io.muster.schemas.internal.Purpose;
import io.muster.schemas.internal.TagsWanted;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Chooses what to ask next. One SWIMA Request is open at a time. */
final class Planner {
    private static final int TAG_SAMPLE = 32;
    /** Event logs drift, so every endpoint gives a whole inventory at least daily. */
    static final Duration SNAPSHOT_LIFE = Duration.ofHours(23);

    private static final long MAX_U32 = 0xFFFFFFFFL;

    // An assessment ends, whatever the collector does.
    private static final int MAX_ROUNDS = 200;
    private static final int MAX_EVENT_ROUNDS = 64;
    private static final int MAX_SNAPSHOTS = 5;

    private final Exchange exchange;
    private final Conversation.Builder conversation;
    private final Assessment.Builder assessment;
    private final Instant now;

    Planner(Exchange exchange, Instant now) {
        this.exchange = exchange;
        conversation = exchange.conversation;
        assessment = exchange.assessment;
        this.now = now;
    }

    /** Whether nothing but a snapshot can bring the inventory in sync. */
    private boolean needsSnapshot() {
        return exchange.header().isEmpty()
                || assessment.getWantsSnapshot()
                || (!assessment.getInSync() && (!givesEvents() || assessment.getRounds() >= MAX_EVENT_ROUNDS));
    }

    /** The attributes to send. None when it is time to judge, or when the exchange has failed. */
    List<SwimaAttribute> next() {
        if (needsSnapshot()) {
            return inventory();
        }
        // Events come even before a snapshot that is due, so that the history has no hole.
        if (!assessment.getInSync()) {
            return events();
        }
        List<String> targets = assessment.getTargets();
        if (assessment.getRefresh() || isSnapshotDue() || !targets.stream().allMatch(this::canTarget)) {
            return inventory();
        }
        if (!targets.isEmpty()) {
            return List.of(open(Purpose.TARGETS, false, false, 0, targets));
        }
        if (assessment.getRounds() >= MAX_ROUNDS) {
            return List.of();
        }
        return shouldSubscribe() && givesEvents() ? events() : tags();
    }

    /** For a result in doubt: the request for the tags that are missing, unless this assessment has tried. */
    List<SwimaAttribute> missingTags() {
        if (assessment.getTags() != TagsWanted.NONE) {
            return List.of();
        }
        assessment.setTags(TagsWanted.MISSING);
        return tags();
    }

    private List<SwimaAttribute> inventory() {
        if (assessment.getSnapshots() >= MAX_SNAPSHOTS) {
            exchange.fail("the inventory was out of sync again each of the " + MAX_SNAPSHOTS + " times it was fetched");
            return List.of();
        }
        assessment.setSnapshots(assessment.getSnapshots() + 1);
        return List.of(open(Purpose.INVENTORY, false, assessment.getRecordsTooLarge(), 0, List.of()));
    }

    private List<SwimaAttribute> events() {
        boolean rfc = exchange.dialect() == Dialect.RFC_8412;
        boolean identifiersOnly = assessment.getIdentifierEvents() || looksLikeStrongSwan();
        long earliest = Math.min(exchange.header().orElseThrow().getLastEid() + 1, MAX_U32);
        SoftwareRequest request = open(Purpose.EVENTS, shouldSubscribe(), identifiersOnly, earliest, List.of());
        if (exchange.isSubscribed()) {
            // The subscription should have brought these events by itself, so it may be gone.
            return List.of(request, new SubscriptionStatusRequest());
        }
        // Only a collector that has answered is known not to read this type as the draft does.
        return rfc && request.subscribe() && exchange.collectorId().isPresent()
                ? List.of(request, new SourceMetadataRequest())
                : List.of(request);
    }

    private List<SwimaAttribute> tags() {
        if (assessment.getTags() == TagsWanted.NONE || assessment.getTagsDone()) {
            return List.of();
        }
        Optional<String> after = Optional.ofNullable(assessment.getTagsAfter());
        boolean canAskForAll = assessment.getSnapshots() == 0;
        // A collector that seems to give no tags is asked for one, or each reconnect would list the whole inventory.
        boolean probe = assessment.getTags() == TagsWanted.MISSING
                && after.isEmpty()
                && canAskForAll
                && assessment.getTagsPerRequest() > 1
                && exchange.reportBuilder.inventory().records().stream()
                        .limit(TAG_SAMPLE)
                        .allMatch(ReportBuilder::lacksTag);
        List<String> targets = exchange.reportBuilder.inventory().records().stream()
                .filter(record -> assessment.getTags() == TagsWanted.ALL || ReportBuilder.lacksTag(record))
                .map(ReportBuilder::softwareId)
                .filter(softwareId -> after.isEmpty() || softwareId.compareTo(after.get()) > 0)
                .filter(softwareId -> canAskForAll || canTarget(softwareId))
                .distinct()
                .limit(probe ? 1 : assessment.getTagsPerRequest())
                .toList();
        if (targets.isEmpty()) {
            return List.of();
        }
        if (!targets.stream().allMatch(this::canTarget)) {
            assessment.setRefresh(true);
            return inventory();
        }
        // Should this prove too large, half of what was asked is tried.
        if (!probe) {
            assessment.setTagsPerRequest(targets.size());
        }
        return List.of(open(Purpose.TAGS, false, false, 0, targets));
    }

    private SoftwareRequest open(
            Purpose purpose, boolean subscribe, boolean identifiersOnly, long earliestEid, List<String> targets) {
        long id = conversation.getLastRequestId() % MAX_U32 + 1;
        if (exchange.isSubscription(id)) {
            id = id % MAX_U32 + 1;
        }
        conversation.setLastRequestId(id);
        String lastTarget = purpose == Purpose.TAGS ? targets.get(targets.size() - 1) : "";
        assessment.setOpen(new OpenRequest(id, purpose, subscribe, identifiersOnly, lastTarget, earliestEid));
        assessment.setRounds(assessment.getRounds() + 1);
        // Clearing first keeps it at one subscription, whatever became of the last. strongSwan holds one at most,
        // and would clear without subscribing.
        boolean clear = subscribe && !looksLikeStrongSwan();
        return new SoftwareRequest(clear, subscribe, identifiersOnly, id, earliestEid, targets);
    }

    private boolean looksLikeStrongSwan() {
        return exchange.dialect() == Dialect.RFC_8412 && Quirks.repeatsRecordIds(exchange.reportBuilder.inventory());
    }

    private boolean givesEvents() {
        return !assessment.getNoEvents() && !Quirks.keepsNoEvents(exchange.reportBuilder.inventory());
    }

    private boolean shouldSubscribe() {
        return !exchange.isSubscribed() && !assessment.getNoSubscription();
    }

    private boolean isSnapshotDue() {
        return exchange.header()
                .map(InventoryHeader::getSnapshotAt)
                .filter(taken -> !now.isBefore(taken.plus(SNAPSHOT_LIFE)))
                .isPresent();
    }

    private boolean canTarget(String softwareId) {
        return Quirks.isSafeTarget(softwareId) && exchange.dialect().canTarget(softwareId);
    }
}
