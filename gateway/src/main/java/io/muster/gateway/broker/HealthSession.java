package io.muster.gateway.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.HealthAnswer;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An endpoint's last statement of health on a connection, and what validator-wsh made of it. */
final class HealthSession implements ValidatorSession {
    private static final int VALIDATOR_ID = 3;
    private static final int MAX_STATEMENT = 64 << 10;

    private int collectorId = PbPa.ANY;
    private @Nullable Bytes statement;
    private @Nullable Decision decision;
    private @Nullable Bytes response;
    private boolean due;

    @Override
    public boolean reads(PaType type) {
        return type.equals(PaType.WSH);
    }

    @Override
    public Optional<String> receive(PbPa message) {
        if (message.body().length() > MAX_STATEMENT) {
            return Optional.of("a statement of health of more than " + MAX_STATEMENT + " bytes");
        }
        collectorId = message.collectorId();
        // A copy, since a slice would keep its whole batch for as long as the connection lasts.
        statement = Bytes.wrap(message.body().toArray());
        due = true;
        return Optional.empty();
    }

    /** A decision outlasts an assessment, except on silence, which policy may forbid by now, and on probation. */
    @Override
    public void assessmentBegan(Trigger trigger) {
        due |= statement == null || (decision != null && decision.getAccess() == Access.PROBATION);
    }

    @Override
    public void prompt(Prompt prompt) {
        due |= prompt.getKind() != PromptKind.INVENTORY;
    }

    @Override
    public Optional<Question<?>> takeQuestion() {
        boolean wanted = due;
        due = false;
        return wanted ? Optional.of(new HealthQuestion(statement)) : Optional.empty();
    }

    @Override
    public void answered(Reply reply) {
        decision = reply.getDecision().orElse(null);
        response = reply.getHealth()
                .filter(answer -> statement != null)
                .flatMap(HealthAnswer::getResponse)
                .map(Bytes::copyOf)
                .orElse(null);
    }

    /** Abstains when the endpoint is silent and may be. The health agent gets each response once. */
    @Override
    public Conclusion conclude() {
        List<PbPa> messages =
                response == null ? List.of() : List.of(new PbPa(PaType.WSH, collectorId, VALIDATOR_ID, true, response));
        response = null;
        boolean undecided = decision == null && statement != null;
        return new Conclusion(undecided ? Recommendations.undecided("health") : decision, messages, null);
    }
}
