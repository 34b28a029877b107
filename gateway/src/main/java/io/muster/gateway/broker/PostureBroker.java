package io.muster.gateway.broker;

import io.muster.gateway.broker.ValidatorSession.Conclusion;
import io.muster.gateway.broker.ValidatorSession.Trigger;
import io.muster.gateway.relay.RelayResult;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pttls.Framer;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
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

    private static final int MAX_ROUNDS = 256;

    /** One attribute of the largest size, and room for what comes with it. */
    private static final long MAX_BYTES = Framer.MAX_LENGTH + (1L << 20);

    private final Outbox outbox = new Outbox();
    private final List<ValidatorSession> validators;
    /** The validators of the last {@link Action.Ask}, in the order of its questions. */
    private final List<ValidatorSession> asked = new ArrayList<>();
    /** When each validator wants another assessment. The connection has one timer, which is set to the earliest. */
    private final Map<ValidatorSession, Instant> reminders = new HashMap<>();

    private Turn turn = Turn.ENDPOINT;
    private boolean opened;
    private int rounds;
    private long buffered;

    private @Nullable Prompt reassess;
    private @Nullable Prompt inventory;
    /** Set by SRETRY. A CRETRY may have crossed it, and only the endpoint's next CDATA shows that none is on its way. */
    private boolean mustHearEndpoint;

    public PostureBroker() {
        this(ValidatorSessions::open);
    }

    PostureBroker(Function<Outbox, List<ValidatorSession>> sessions) {
        validators = sessions.apply(outbox);
    }

    public Turn turn() {
        return turn;
    }

    /** The bytes held for the next questions. Whole batches count, since a held attribute keeps its batch in memory. */
    public long buffered() {
        return buffered;
    }

    /** Takes a CDATA or CRETRY batch that PB-TNC permits, of {@code length} bytes, unless it is the validators' turn. */
    public List<Action> receive(Batch batch, int length) {
        buffered += length;
        Optional<String> excess = buffered > MAX_BYTES
                ? Optional.of("more than " + MAX_BYTES + " bytes of attributes in one round")
                : distribute(batch);
        if (excess.isPresent()) {
            return List.of(new Action.Close(false, "The endpoint sent " + excess.get() + "."));
        }
        if (!opened || turn == Turn.NOBODY) {
            begin(opened ? Trigger.PUSHED : Trigger.OPENED);
            opened = true;
        } else if (batch.type() == BatchType.CRETRY) {
            // It crossed our SRETRY. RFC 5793 ignores the retry, but the news that it carries goes into this round.
            return List.of();
        }
        mustHearEndpoint = false;
        boolean segmentsMissing = false;
        for (ValidatorSession validator : validators) {
            segmentsMissing |= validator.askForSegments();
        }
        return segmentsMissing ? askEndpoint() : proceed();
    }

    /** Takes the result of each question of the last {@link Action.Ask}, in the order of the questions. */
    public List<Action> answered(List<RelayResult> results) {
        String failure = null;
        for (int i = 0; i < asked.size(); i++) {
            if (results.get(i) instanceof RelayResult.Answered answered) {
                asked.get(i).answered(answered.reply());
            } else if (failure == null) {
                failure = ((RelayResult.Unanswered) results.get(i)).reason();
            }
        }
        if (failure != null) {
            // The conversation may have moved on without us, so only a new connection is a safe place to go on.
            List<PbMessage> result = Recommendations.combine(List.of(Recommendations.unanswered(failure)));
            return List.of(new Action.Send(BatchType.RESULT, result), new Action.Close(true, failure));
        }
        return mustHearEndpoint || validators.stream().anyMatch(ValidatorSession::awaitsEndpoint)
                ? askEndpoint()
                : proceed();
    }

    /** Starts an assessment, or adds the prompt to the current or the next one. */
    public List<Action> prompt(Prompt prompt) {
        if (prompt.getKind() == PromptKind.INVENTORY) {
            // The whole inventory answers any two requests.
            inventory = inventory == null || inventory.equals(prompt)
                    ? prompt
                    : Prompt.newBuilder(prompt).setTargets(List.of()).build();
        } else if (opened && (reassess == null || prompt.getKind() == PromptKind.CONFIRM)) {
            reassess = prompt;
        }
        if (turn != Turn.NOBODY || !allowsServerRetry()) {
            return List.of();
        }
        begin(Trigger.PROMPTED);
        mustHearEndpoint = true;
        // A verdict counts as a sign of life, so an endpoint that might be judged unasked must first give one.
        List<Action> next = inventory == null ? askEndpoint() : proceed();
        return Stream.concat(Stream.of(new Action.Send(BatchType.SRETRY, List.of())), next.stream())
                .toList();
    }

    /** False for an endpoint that reads nothing between assessments. */
    public boolean allowsServerRetry() {
        return validators.stream().allMatch(ValidatorSession::allowsServerRetry);
    }

    /** What the validators must be told when the connection ends now, so that the assessment gets its verdicts. */
    public List<Question<?>> abandon(String cause) {
        List<Question<?>> questions = new ArrayList<>();
        validators.forEach(validator -> validator.abandon(cause).ifPresent(questions::add));
        return questions;
    }

    /** Returns the limit that the batch passed, if any. A message that no validator reads is ignored. */
    private Optional<String> distribute(Batch batch) {
        for (PbPa message : batch.all(PbPa.class)) {
            for (ValidatorSession validator : validators) {
                Optional<String> excess =
                        validator.reads(message.type()) ? validator.receive(message) : Optional.empty();
                if (excess.isPresent()) {
                    return excess;
                }
            }
        }
        return Optional.empty();
    }

    private void begin(Trigger trigger) {
        rounds = 0;
        validators.forEach(validator -> validator.assessmentBegan(trigger));
    }

    private List<Action> proceed() {
        buffered = 0;
        passOnPrompt();
        List<Question<?>> questions = takeQuestions();
        if (questions.isEmpty()) {
            return conclude();
        }
        if (++rounds > MAX_ROUNDS) {
            return List.of(new Action.Close(false, "The assessment took more than " + MAX_ROUNDS + " rounds."));
        }
        turn = Turn.VALIDATORS;
        return List.of(new Action.Ask(questions));
    }

    /** Gives the next waiting prompt to every validator, unless one is busy. */
    private void passOnPrompt() {
        Prompt next = inventory == null ? reassess : inventory;
        if (next == null || !validators.stream().allMatch(ValidatorSession::isIdle)) {
            return;
        }
        if (inventory != null) {
            inventory = null;
        } else {
            reassess = null;
            // Every validator judges again, and names a new time if it has one.
            reminders.clear();
        }
        validators.forEach(validator -> validator.prompt(next));
    }

    private List<Question<?>> takeQuestions() {
        List<Question<?>> questions = new ArrayList<>();
        asked.clear();
        for (ValidatorSession validator : validators) {
            validator.takeQuestion().ifPresent(question -> {
                asked.add(validator);
                questions.add(question);
            });
        }
        return questions;
    }

    private List<Action> askEndpoint() {
        turn = Turn.ENDPOINT;
        return List.of(new Action.Send(BatchType.SDATA, outbox.take()));
    }

    private List<Action> conclude() {
        turn = Turn.NOBODY;
        List<PbMessage> messages = new ArrayList<>(outbox.take());
        List<Decision> decisions = new ArrayList<>();
        boolean remind = false;
        for (ValidatorSession validator : validators) {
            Conclusion conclusion = validator.conclude();
            messages.addAll(conclusion.messages());
            if (conclusion.decision() != null) {
                decisions.add(conclusion.decision());
            }
            if (conclusion.reassessAt() != null) {
                reminders.put(validator, conclusion.reassessAt());
                remind = true;
            }
        }
        messages.addAll(Recommendations.combine(decisions));
        Action result = new Action.Send(BatchType.RESULT, messages);
        return remind ? List.of(result, new Action.Remind(Collections.min(reminders.values()))) : List.of(result);
    }
}
