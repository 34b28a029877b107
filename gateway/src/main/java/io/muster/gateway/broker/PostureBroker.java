package io.muster.gateway.broker;

import io.muster.gateway.relay.RelayResult;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.SwimaTrigger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The assessments of one connection. Each goes in rounds: the endpoint's batch, the validators' replies, then SDATA
 * while a validator wants more and RESULT when none does. Not thread-safe.
 */
public final class PostureBroker {
    /** Whom the connection is waiting for. */
    public enum Turn {
        ENDPOINT,
        VALIDATORS,
        NOBODY
    }

    static final int MAX_ROUNDS = 256;

    private final Outbox outbox = new Outbox();
    private final Inbox inbox = new Inbox(outbox);
    private final HealthStanding health = new HealthStanding();
    private Turn turn = Turn.ENDPOINT;
    private boolean opened;
    private boolean pushes;
    private int rounds;

    private @Nullable Bytes conversation;
    private @Nullable Decision software;
    private @Nullable Instant reassessAt;
    /** What validator-swima must hear next, if anything. */
    private @Nullable SwimaTrigger due;
    /** True from a question to validator-swima until a reply that asks the endpoint nothing. */
    private boolean unconcluded;

    private @Nullable Prompt reassess;
    private @Nullable Prompt inventory;
    /** Set by SRETRY. A CRETRY may have crossed it, and only the endpoint's next CDATA shows that none is on its way. */
    private boolean mustHearEndpoint;

    public Turn turn() {
        return turn;
    }

    /** The bytes held for the next question. */
    public long buffered() {
        return inbox.bytes();
    }

    /** Takes a CDATA or CRETRY batch that PB-TNC permits, of {@code length} bytes, unless it is the validators' turn. */
    public List<Action> receive(Batch batch, int length) {
        inbox.charge(length);
        Optional<String> excess = distribute(batch);
        if (excess.isPresent()) {
            return List.of(new Action.Close(false, "The endpoint sent " + excess.get() + "."));
        }
        if (!opened || turn == Turn.NOBODY) {
            begin();
            due = opened ? SwimaTrigger.PUSHED : SwimaTrigger.OPENED;
            pushes = opened;
            opened = true;
        } else if (batch.type() == BatchType.CRETRY) {
            // It crossed our SRETRY. RFC 5793 ignores the retry, but the news that it carries goes into this round.
            return List.of();
        }
        mustHearEndpoint = false;
        return inbox.askForSegments() ? askEndpoint() : proceed();
    }

    /** Takes the outcome of each question of the last {@link Action.Ask}. */
    public List<Action> answered(Optional<RelayResult> ofSoftware, Optional<RelayResult> ofHealth) {
        reply(ofSoftware).ifPresent(this::heardSoftware);
        reply(ofHealth).ifPresent(health::answered);
        Optional<String> silence = Stream.concat(ofSoftware.stream(), ofHealth.stream())
                .filter(RelayResult.Unanswered.class::isInstance)
                .map(outcome -> ((RelayResult.Unanswered) outcome).reason())
                .findFirst();
        if (silence.isPresent()) {
            // The conversation may have moved on without us, so only a new connection is a safe place to go on.
            List<PbMessage> result = Recommendations.combine(List.of(Recommendations.unanswered(silence.get())));
            return List.of(new Action.Send(BatchType.RESULT, result), new Action.Close(true, silence.get()));
        }
        return unconcluded || mustHearEndpoint ? askEndpoint() : proceed();
    }

    /** Starts an assessment, or adds the prompt to the current or the next one. */
    public List<Action> prompt(Prompt prompt) {
        if (prompt.getKind() == PromptKind.INVENTORY) {
            // The whole inventory answers any two requests.
            inventory = inventory == null || inventory.equals(prompt)
                    ? prompt
                    : Prompt.newBuilder(prompt).setTargets(List.of()).build();
        } else if (opened) {
            reassess = prompt;
        }
        // Between assessments strongSwan does not read its socket, so its prompts wait for its next push.
        if (turn != Turn.NOBODY || inbox.offeredContract().isPresent()) {
            return List.of();
        }
        begin();
        mustHearEndpoint = true;
        return Stream.concat(Stream.of(new Action.Send(BatchType.SRETRY, List.of())), proceed().stream())
                .toList();
    }

    /** What validator-swima must be told when the connection ends now, so that the assessment gets its verdict. */
    public Optional<SoftwareQuestion> abandon(String cause) {
        PostureMessage fault = Inbox.faulty(new Address(PaType.SWIMA, PbPa.ANY), cause);
        return unconcluded || due != null
                ? Optional.of(new SoftwareQuestion(SwimaTrigger.STALLED, conversation, List.of(fault), null))
                : Optional.empty();
    }

    /** Returns the limit that the batch passed, if any. */
    private Optional<String> distribute(Batch batch) {
        for (PbPa message : batch.all(PbPa.class)) {
            if (Inbox.reads(message.type())) {
                inbox.add(message);
            } else if (message.type().equals(PaType.WSH)) {
                if (message.body().length() > HealthStanding.MAX_STATEMENT) {
                    return Optional.of("a statement of health of more than " + HealthStanding.MAX_STATEMENT + " bytes");
                }
                health.stated(message);
            }
            if (inbox.excess().isPresent()) {
                break;
            }
        }
        return inbox.excess();
    }

    private void begin() {
        rounds = 0;
        health.assessmentBegan();
    }

    private List<Action> proceed() {
        Optional<SoftwareQuestion> softwareQuestion = takeSoftwareQuestion();
        Optional<HealthQuestion> healthQuestion = health.takeQuestion();
        if (softwareQuestion.isEmpty() && healthQuestion.isEmpty()) {
            return conclude();
        }
        unconcluded = softwareQuestion.isPresent();
        if (++rounds > MAX_ROUNDS) {
            return List.of(new Action.Close(false, "The assessment took more than " + MAX_ROUNDS + " rounds."));
        }
        turn = Turn.VALIDATORS;
        return List.of(new Action.Ask(softwareQuestion, healthQuestion));
    }

    private Optional<SoftwareQuestion> takeSoftwareQuestion() {
        List<PostureMessage> messages = inbox.take();
        SwimaTrigger trigger = due;
        due = null;
        if (trigger != null || !messages.isEmpty()) {
            return Optional.of(new SoftwareQuestion(
                    trigger == null ? SwimaTrigger.PUSHED : trigger, conversation, messages, null));
        }
        Prompt prompt = inventory;
        inventory = null;
        if (prompt == null && reassess != null) {
            prompt = reassess;
            reassess = null;
            health.policyChanged();
        }
        return prompt == null
                ? Optional.empty()
                : Optional.of(new SoftwareQuestion(SwimaTrigger.PROMPTED, conversation, List.of(), prompt));
    }

    private void heardSoftware(Reply reply) {
        reply.getConversation().ifPresent(state -> conversation = Bytes.copyOf(state));
        reply.getDecision().ifPresent(decision -> {
            software = decision;
            reassessAt = reply.getReassessAt().orElse(null);
        });
        unconcluded = reply.getDecision().isEmpty() && !reply.getMessages().isEmpty();
        due = unconcluded ? SwimaTrigger.ANSWERED : null;
        // strongSwan repeats a push's events in all later ones until its collector is told "compliant".
        boolean receipt = pushes
                && inbox.offeredContract().isPresent()
                && reply.getDecision()
                        .filter(decision -> decision.getResult() != Result.ERROR)
                        .isPresent();
        if (receipt) {
            outbox.reply(inbox.offeredContract().orElseThrow(), AssessmentResult.COMPLIANT.toAttribute());
        } else {
            reply.getMessages().forEach(message -> outbox.relay(message, unconcluded));
        }
    }

    private List<Action> askEndpoint() {
        turn = Turn.ENDPOINT;
        return List.of(new Action.Send(BatchType.SDATA, outbox.take()));
    }

    private List<Action> conclude() {
        turn = Turn.NOBODY;
        Decision ofSoftware = software == null ? Recommendations.undecided("software") : software;
        List<PbMessage> messages = new ArrayList<>(outbox.take());
        health.takeResponse().ifPresent(messages::add);
        messages.addAll(Recommendations.combine(
                Stream.concat(Stream.of(ofSoftware), health.decision().stream()).toList()));
        Action result = new Action.Send(BatchType.RESULT, messages);
        Instant remindAt = reassessAt;
        reassessAt = null;
        return remindAt == null ? List.of(result) : List.of(result, new Action.Remind(remindAt));
    }

    private static Optional<Reply> reply(Optional<RelayResult> outcome) {
        return outcome.filter(RelayResult.Answered.class::isInstance)
                .map(answered -> ((RelayResult.Answered) answered).reply());
    }
}
