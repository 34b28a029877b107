package io.muster.gateway.broker;

import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.Reply;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway keeps for one validator on one connection. To add a validator, implement this and list it in {@link
 * ValidatorSessions}. The default methods suit a validator that decides on one message and asks the endpoint nothing.
 */
interface ValidatorSession {
    /** What began an assessment. */
    enum Trigger {
        /** The connection's first batch. */
        OPENED,
        /** A later batch that the endpoint sent unasked. */
        PUSHED,
        /** A prompt, which reaches the session through {@link ValidatorSession#prompt}. */
        PROMPTED
    }

    /**
     * The validator's part of a RESULT batch.
     *
     * @param decision null only when the validator abstains, since the others then decide alone
     * @param messages for the validator's collectors
     * @param reassessAt when the validator wants another assessment, if it does
     */
    record Conclusion(
            @Nullable Decision decision,
            List<PbPa> messages,
            @Nullable Instant reassessAt) {}

    /** Whether messages of this type are for the validator. */
    boolean reads(PaType type);

    /** Takes a message of a type that it reads. Returns the limit that the endpoint has passed, in words, if any. */
    Optional<String> receive(PbPa message);

    /** Called once the messages of the batch that began it, if there is one, have been received. */
    void assessmentBegan(Trigger trigger);

    /** Called just before {@link #takeQuestion}, and only while every session {@link #isIdle is idle}. */
    void prompt(Prompt prompt);

    /** What to ask the validator in this round. The assessment ends when no session has a question. */
    Optional<Question<?>> takeQuestion();

    /** Takes the reply to the last question. */
    void answered(Reply reply);

    Conclusion conclude();

    /** Ends a batch from the endpoint. Returns true when segments are missing, having asked for them. */
    default boolean askForSegments() {
        return false;
    }

    /** Whether the last reply asked the endpoint for something. */
    default boolean awaitsEndpoint() {
        return false;
    }

    /** False while the validator must hear something else before it can take a prompt. */
    default boolean isIdle() {
        return true;
    }

    /** False when the collector's messages show that the endpoint would not read an SRETRY. */
    default boolean allowsServerRetry() {
        return true;
    }

    /** What the validator must be told when the connection ends now, so that the assessment gets its verdict. */
    default Optional<Question<?>> abandon(String cause) {
        return Optional.empty();
    }
}
