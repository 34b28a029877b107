package io.muster.protocol.session;

import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.PbPa;
import java.util.List;
import java.util.Optional;

/** What a {@link ClientSession} tells its owner. */
public sealed interface ClientEvent {
    /** The login succeeded: send the first batch. */
    record Ready() implements ClientEvent {}

    /** An SDATA batch. It must be answered, if only with an empty batch. */
    record Request(List<PbPa> messages) implements ClientEvent {}

    /** A RESULT batch. The session stays open for pushes and retries. */
    record Result(
            AssessmentResult result,
            Optional<AccessRecommendation> recommendation,
            List<String> reasons,
            List<Remediation> remediations,
            List<PbPa> messages)
            implements ClientEvent {}

    /** The server starts another assessment, and a {@link Request} follows. */
    record Retry() implements ClientEvent {}

    /** The session is over: write the remaining output and close the connection. */
    record Closed(CloseCause cause, String detail) implements ClientEvent {}
}
