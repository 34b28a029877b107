package io.muster.e2e.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import java.util.List;

/** What a RESULT batch told an endpoint. */
public record Told(
        AssessmentResult result,
        AccessRecommendation access,
        List<String> reasons,
        List<Remediation> remediations,
        Batch batch) {
    public static Told in(Batch batch) {
        assertThat(batch.type()).as("type of %s", batch).isEqualTo(BatchType.RESULT);
        return new Told(
                batch.all(PbMessage.Assessment.class).get(0).result(),
                batch.all(PbMessage.Recommendation.class).get(0).access(),
                batch.all(PbMessage.ReasonString.class).stream()
                        .map(PbMessage.ReasonString::text)
                        .toList(),
                batch.all(PbMessage.RemediationParameters.class).stream()
                        .map(PbMessage.RemediationParameters::remediation)
                        .toList(),
                batch);
    }

    /** Fails, with the server's reasons, unless this is the result. */
    public Told expect(AssessmentResult expected) {
        assertThat(result).as("result, for the reasons %s", reasons).isEqualTo(expected);
        return this;
    }
}
