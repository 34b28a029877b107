package io.muster.validator.swima.conversation;

import io.muster.schemas.Finding;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import java.util.List;
import java.util.stream.Stream;

/** Takes one step at a time. A step depends on nothing but its arguments, so any replica can take any step. */
public final class Validator {
    public static final String NAME = "swima";

    private final RecordReader reader;

    public Validator(SoftwarePool pool) {
        reader = new RecordReader(pool);
    }

    /** Whether the store may have a better copy of the inventory than the one at hand. */
    public static boolean wantsCopy(SwimaRequest request, CachedEndpoint known) {
        if (request.getTrigger() == SwimaTrigger.FORGET || request.getLapse().isPresent()) {
            return false;
        }
        if (known.inventory().header().isEmpty()) {
            // In doubt without an inventory: the store was asked, and now the endpoint is.
            return !(known.inDoubt() && request.getTrigger() == SwimaTrigger.ANSWERED);
        }
        if (request.getTrigger() == SwimaTrigger.REJUDGE) {
            return known.inDoubt() || !known.firstHand();
        }
        Conversation conversation = Conversations.of(request);
        return conversation.getHasReported() && known.asOf().isBefore(conversation.getReportedAt());
    }

    public Step step(SwimaRequest request, CachedEndpoint known, Judge judge) {
        return switch (request.getTrigger()) {
            case OPENED, ANSWERED, PUSHED, PROMPTED, STALLED -> new Turn(request, known, judge, reader).take();
            case REJUDGE ->
                request.getLapse()
                        .map(lapse -> new Step(
                                known, List.of(), Verdicts.lapsed(request, judge, lapse), null, null, List.of()))
                        .orElseGet(() -> rejudge(request, known, judge));
            case FORGET -> forget(request);
            case UNKNOWN -> throw new IllegalArgumentException("This release does not know the request's trigger");
        };
    }

    /** Gives no verdict on an inventory that is absent or in doubt. The store asks again until it has one. */
    private static Step rejudge(SwimaRequest request, CachedEndpoint known, Judge judge) {
        List<VerdictSummary> told = Stream.concat(
                        request.getPrevious().map(VerdictSummary::of).stream(), Stream.ofNullable(known.lastVerdict()))
                .toList();
        Prompt reassess = new Prompt(request.getEndpoint(), PromptKind.REASSESS, List.of());
        if (known.inDoubt()
                || known.wasEmptied()
                || known.inventory()
                        .header()
                        .filter(InventoryHeader::getTagsToFollow)
                        .isPresent()) {
            // The connection that raised the doubt may be gone. Any that is left can settle it.
            return new Step(known, List.of(), null, null, reassess, List.of());
        }
        if (known.inventory().header().isEmpty()
                || (known.lastVerdict() == null && told.stream().anyMatch(VerdictSummary::isCollectorError))) {
            return Step.nothing(known);
        }
        // Only the endpoint can lift the doubts that its conversation raised.
        List<Finding> doubts = Stream.of(Verdicts.CLONES_EXHAUSTED, Verdicts.SECOND_COLLECTOR)
                .filter(doubt -> !told.isEmpty()
                        && told.get(told.size() - 1).failedRules().contains(doubt.getRule()))
                .toList();
        Verdict verdict = Verdicts.onInventory(request, judge, known.inventory(), doubts);
        VerdictSummary lastVerdict = VerdictSummary.of(verdict);
        boolean news = told.isEmpty() || !told.stream().allMatch(lastVerdict::equals);
        Prompt prompt = news ? reassess : null;
        return new Step(
                new CachedEndpoint(known.inventory(), known.firstHand(), false, lastVerdict, known.emptyAt()),
                List.of(),
                verdict,
                null,
                prompt,
                List.of());
    }

    private static Step forget(SwimaRequest request) {
        InventoryReport report = InventoryReport.newBuilder()
                .setId(Text.derivedId(request.getId(), "forget"))
                .setEndpoint(request.getEndpoint())
                .setReceivedAt(request.getReceivedAt())
                .setKind(ReportKind.FORGET)
                .build();
        return new Step(CachedEndpoint.NOTHING, List.of(report), null, null, null, List.of());
    }
}
