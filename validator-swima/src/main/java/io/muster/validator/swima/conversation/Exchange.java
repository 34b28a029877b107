package io.muster.validator.swima.conversation;

import io.muster.protocol.swima.Dialect;
import io.muster.schemas.internal.Assessment;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.InventoryHeader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The working state of one step. It is decoded from the request and encoded into the reply, and is never shared. */
final class Exchange {
    final Conversation.Builder conversation;
    final Assessment.Builder assessment;
    final ReportBuilder reportBuilder;
    private final List<String> notes = new ArrayList<>();
    private @Nullable String failure;
    private @Nullable Instant emptyAt;

    Exchange(Conversation.Builder conversation, Assessment.Builder assessment, ReportBuilder reportBuilder) {
        this.conversation = conversation;
        this.assessment = assessment;
        this.reportBuilder = reportBuilder;
    }

    Dialect dialect() {
        return conversation.getDraft() ? Dialect.DRAFT_2016 : Dialect.RFC_8412;
    }

    /** Known once a collector has answered. */
    Optional<Integer> collectorId() {
        return Optional.ofNullable(conversation.getCollectorId());
    }

    boolean isSubscribed() {
        return conversation.getSubscriptionId() != null;
    }

    boolean isSubscription(long id) {
        return isSubscribed() && conversation.getSubscriptionId() == id;
    }

    Optional<InventoryHeader> header() {
        return reportBuilder.inventory().header();
    }

    /** Whether a verdict may rest on the inventory. None may while it is known to be out of sync. */
    boolean isInSync() {
        return assessment.getInSync() && !assessment.getWantsSnapshot();
    }

    /** Gives up on events until a snapshot is in. The subscription is made anew, since its position is as doubtful. */
    void resync(String cause) {
        note("fetching the whole inventory: " + cause);
        assessment.setWantsSnapshot(true);
        conversation.setSubscriptionId(null);
    }

    /** Ends the assessment with an error verdict. The last good inventory stays. */
    void fail(String cause) {
        note(cause);
        failure = failure == null ? cause : failure;
    }

    Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Ends the assessment in doubt. The last good inventory stays, and only a snapshot makes it current again. */
    void foundEmpty(Instant time) {
        note("the inventory is empty");
        emptyAt = time;
        conversation.setBasis(time);
        conversation.setSubscriptionId(null);
    }

    Optional<Instant> emptyAt() {
        return Optional.ofNullable(emptyAt);
    }

    void note(String note) {
        notes.add(note);
    }

    List<String> notes() {
        return List.copyOf(notes);
    }
}
