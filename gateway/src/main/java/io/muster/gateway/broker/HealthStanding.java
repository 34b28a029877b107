package io.muster.gateway.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.HealthAnswer;
import io.muster.schemas.internal.Reply;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An endpoint's last statement of health on a connection, and what validator-wsh made of it. */
final class HealthStanding {
    static final int MAX_STATEMENT = 64 << 10;

    private int collectorId = PbPa.ANY;
    private @Nullable Bytes statement;
    private @Nullable Decision decision;
    private @Nullable Bytes response;
    private boolean due;

    void stated(PbPa message) {
        collectorId = message.collectorId();
        // A copy, since a slice would keep its whole batch for as long as the connection lasts.
        statement = Bytes.wrap(message.body().toArray());
        due = true;
    }

    /** A decision outlasts an assessment, except on silence, which policy may forbid by now, and on probation. */
    void assessmentBegan() {
        due |= statement == null || (decision != null && decision.getAccess() == Access.PROBATION);
    }

    void policyChanged() {
        due = true;
    }

    Optional<HealthQuestion> takeQuestion() {
        boolean wanted = due;
        due = false;
        return wanted ? Optional.of(new HealthQuestion(statement)) : Optional.empty();
    }

    void answered(Reply reply) {
        decision = reply.getDecision().orElse(null);
        response = reply.getHealth()
                .filter(answer -> statement != null)
                .flatMap(HealthAnswer::getResponse)
                .map(Bytes::copyOf)
                .orElse(null);
    }

    /** Empty when the endpoint is silent and may be. */
    Optional<Decision> decision() {
        return decision == null && statement != null
                ? Optional.of(Recommendations.undecided("health"))
                : Optional.ofNullable(decision);
    }

    /** The answer for the health agent, given once. */
    Optional<PbPa> takeResponse() {
        Address agent = new Address(PaType.WSH, collectorId);
        Optional<PbPa> message = Optional.ofNullable(response)
                .map(body -> new PbPa(agent.type(), agent.collectorId(), agent.validatorId(), true, body));
        response = null;
        return message;
    }
}
