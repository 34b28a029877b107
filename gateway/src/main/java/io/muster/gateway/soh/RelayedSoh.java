package io.muster.gateway.soh;

import io.muster.core.internal.health.HealthJudge;
import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.Validators;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.WireText;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.protocol.wsh.WshResponse;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.HealthAnswer;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.Transport;
import io.muster.schemas.internal.WshRequest;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One client's statement on its way to the validator and back. */
public final class RelayedSoh {
    /** The longest name in DNS. */
    private static final int MAX_NAME_BYTES = 255;

    private final @Nullable Bytes statement;
    private final @Nullable Soh soh;
    private final String endpoint;

    /**
     * Reads the envelope for the name that it claims.
     *
     * @param statement null when the client sent none
     * @param otherName what the relay calls the client, for a statement that gives no name; may be empty
     */
    public RelayedSoh(@Nullable Bytes statement, Bytes otherName) {
        this.statement = statement;
        this.soh = statement == null ? null : readable(statement);
        this.endpoint =
                endpointId(Optional.ofNullable(soh).flatMap(Soh::machineName).orElse(otherName));
    }

    /** Never blocks and never fails. Empty when the gateway is too busy to ask, so that nothing was judged. */
    public CompletableFuture<Optional<SohAnswer>> assess(Validators validators, Transport transport) {
        ByteBuffer bytes = statement == null ? null : ByteBuffer.wrap(statement.toArray());
        return validators
                .ask(
                        ServiceTopics.WSH_REQUESTS,
                        endpoint,
                        bytes == null ? 0 : bytes.remaining(),
                        header -> new WshRequest(
                                header.id(),
                                endpoint,
                                header.receivedAt(),
                                transport,
                                header.route(),
                                bytes,
                                null,
                                null))
                .thenApply(this::answer);
    }

    private Optional<SohAnswer> answer(RelayResult outcome) {
        if (outcome instanceof RelayResult.Unanswered cause) {
            return cause == RelayResult.Unanswered.OVERLOADED
                    ? Optional.empty()
                    : Optional.of(unjudged(cause.reason(), null));
        }
        Reply reply = ((RelayResult.Answered) outcome).reply();
        Decision decision = reply.getDecision().orElse(null);
        HealthAnswer health = reply.getHealth().orElse(null);
        if (decision == null || health == null) {
            return Optional.of(unjudged("The validator made no decision.", null));
        }
        Bytes response = health.getResponse().map(Bytes::copyOf).orElse(null);
        if (response == null && decision.getResult() == Result.ERROR && !health.getRefused()) {
            return Optional.of(unjudged(decision.getReason(), decision.getVerdictId()));
        }
        return Optional.of(new SohAnswer(
                decision.getVerdictId(),
                decision.getResult(),
                decision.getAccess(),
                health.getRefused(),
                decision.getReason(),
                response,
                health.getProbationEnd().orElse(null),
                health.getRemediationServers().stream().map(Bytes::copyOf).toList()));
    }

    /** Restricts the client. Without an SoHR to say so in, it refuses it: policy might have done the same. */
    private SohAnswer unjudged(String reason, @Nullable String verdictId) {
        Bytes response = soh == null
                ? null
                : soh.respond(QuarantineState.of(QuarantineState.RESTRICTED), WshResponse.NO_VALIDATOR.encode())
                        .encode();
        return new SohAnswer(
                verdictId, Result.ERROR, Access.RESTRICTED, response == null, reason, response, null, List.of());
    }

    private static @Nullable Soh readable(Bytes statement) {
        try {
            Soh soh = Soh.decode(statement);
            return soh.isRequest() ? soh : null;
        } catch (MalformedException e) {
            // The validator meets the same fault, and puts it on record.
            return null;
        }
    }

    private static String endpointId(Bytes claimed) {
        Bytes kept = claimed.slice(0, Math.min(claimed.length(), MAX_NAME_BYTES));
        String name = WireText.lossless(kept).toLowerCase(Locale.ROOT);
        if (kept.length() < claimed.length()) {
            name += "~" + UUID.nameUUIDFromBytes(claimed.toArray());
        }
        return HealthJudge.RELAYED_PREFIX + (name.isEmpty() ? "(unnamed)" : name);
    }
}
