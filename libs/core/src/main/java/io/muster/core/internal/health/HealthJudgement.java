package io.muster.core.internal.health;

import io.muster.core.internal.inventory.Doubts;
import io.muster.protocol.Bytes;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that follows from one statement: the substance of the verdict, and the answer for the client.
 *
 * @param result the truth, whatever access enforcement gives
 * @param facts what each health class reported, under its policy key, and what is known of the machine
 * @param response the SoHR, or for a bare entry the validator's entry; null when there is nothing to answer in
 */
public record HealthJudgement(
        Result result,
        String subject,
        List<Finding> findings,
        Map<String, String> facts,
        Admission admission,
        @Nullable Bytes response) {

    /** Of a silent endpoint whose health policy does not ask for. */
    public static final HealthJudgement NOT_REQUIRED = new HealthJudgement(
            Result.COMPLIANT,
            "no Statement of Health, and policy asks for none",
            List.of(),
            Map.of(),
            Admission.FULL,
            null);

    /** When the fault is the server's. The statement is left unread, so the gateway words the answer. */
    public static HealthJudgement failed(String cause) {
        Finding finding = new Finding(Doubts.UNREADABLE_POLICY, cause, Result.ERROR, true, null, null);
        return new HealthJudgement(
                Result.ERROR, "health, not examined", List.of(finding), Map.of(), Admission.RESTRICTED, null);
    }
}
