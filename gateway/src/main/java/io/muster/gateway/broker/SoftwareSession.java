package io.muster.gateway.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.SwimaTrigger;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A connection's conversation with validator-swima, which also hears the operating system's collector. */
final class SoftwareSession implements ValidatorSession {
    // The validator IDs that strongSwan's server uses, so that its clients' recordings replay unchanged.
    private static final int SYSTEM_VALIDATOR_ID = 1;
    private static final int SWIMA_VALIDATOR_ID = 2;

    private final Outbox outbox;
    private final Inbox inbox;
    private boolean pushes;
    private @Nullable Bytes conversation;
    private @Nullable Decision decision;
    private @Nullable Instant reassessAt;
    private @Nullable Prompt prompt;
    /** What the validator must hear next, if anything. */
    private @Nullable SwimaTrigger due;
    /** True from a question until a reply that asks the endpoint nothing. */
    private boolean unconcluded;

    SoftwareSession(Outbox outbox) {
        this.outbox = outbox;
        inbox = new Inbox(outbox);
    }

    @Override
    public boolean reads(PaType type) {
        return type.equals(PaType.SWIMA) || type.equals(PaType.OPERATING_SYSTEM);
    }

    @Override
    public Optional<String> receive(PbPa message) {
        inbox.add(message, message.type().equals(PaType.SWIMA) ? SWIMA_VALIDATOR_ID : SYSTEM_VALIDATOR_ID);
        return inbox.excess();
    }

    @Override
    public boolean askForSegments() {
        return inbox.askForSegments();
    }

    @Override
    public void assessmentBegan(Trigger trigger) {
        if (trigger != Trigger.PROMPTED) {
            pushes = trigger == Trigger.PUSHED;
            due = pushes ? SwimaTrigger.PUSHED : SwimaTrigger.OPENED;
        }
    }

    @Override
    public boolean isIdle() {
        return due == null && inbox.isEmpty();
    }

    /** Between assessments strongSwan does not read its socket, so its prompts wait for its next push. */
    @Override
    public boolean allowsServerRetry() {
        return inbox.offeredContract().isEmpty();
    }

    @Override
    public void prompt(Prompt next) {
        prompt = next;
        due = SwimaTrigger.PROMPTED;
    }

    @Override
    public Optional<Question<?>> takeQuestion() {
        unconcluded = !isIdle();
        if (!unconcluded) {
            return Optional.empty();
        }
        SoftwareQuestion question =
                new SoftwareQuestion(due == null ? SwimaTrigger.PUSHED : due, conversation, inbox.take(), prompt);
        due = null;
        prompt = null;
        return Optional.of(question);
    }

    @Override
    public void answered(Reply reply) {
        reply.getConversation().ifPresent(state -> conversation = Bytes.copyOf(state));
        reply.getDecision().ifPresent(decided -> {
            decision = decided;
            reassessAt = reply.getReassessAt().orElse(null);
        });
        unconcluded = reply.getDecision().isEmpty() && !reply.getMessages().isEmpty();
        due = unconcluded ? SwimaTrigger.ANSWERED : null;
        // strongSwan repeats a push's events in all later ones until its collector is told "compliant".
        boolean receipt = pushes
                && inbox.offeredContract().isPresent()
                && reply.getDecision()
                        .filter(decided -> decided.getResult() != Result.ERROR)
                        .isPresent();
        if (receipt) {
            outbox.reply(inbox.offeredContract().orElseThrow(), AssessmentResult.COMPLIANT.toAttribute());
        } else {
            reply.getMessages().forEach(message -> outbox.relay(message, unconcluded));
        }
    }

    @Override
    public boolean awaitsEndpoint() {
        return unconcluded;
    }

    @Override
    public Conclusion conclude() {
        Conclusion conclusion = new Conclusion(
                decision == null ? Recommendations.undecided("software") : decision, List.of(), reassessAt);
        reassessAt = null;
        return conclusion;
    }

    @Override
    public Optional<Question<?>> abandon(String cause) {
        PostureMessage fault = Inbox.faulty(new Address(PaType.SWIMA, PbPa.ANY, SWIMA_VALIDATOR_ID), cause);
        return unconcluded || due != null
                ? Optional.of(new SoftwareQuestion(SwimaTrigger.STALLED, conversation, List.of(fault), null))
                : Optional.empty();
    }
}
