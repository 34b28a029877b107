package io.muster.store.control.validators;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.policy.Policy;
import io.muster.store.ingest.fleet.StoredEndpoint;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** One validator service, as the store sees it. To add one, implement this and list it in {@link Validators}. */
public interface Validator {
    /** As its verdicts bear it. */
    String name();

    /** Whether the policy's software rules decide its verdicts, so that labels and advisories can change them. */
    boolean appliesSoftwareRules();

    /** Whether the policy wants its verdict on an endpoint that it has never judged. */
    boolean isRequired(Policy policy, String endpoint);

    /** Whether the endpoint may stop telling it anything, and still pass. */
    boolean isOptional(Policy policy, String endpoint);

    /** Whether a date that it goes by lies after {@code from} and no later than {@code to}. */
    boolean hasDeadline(Policy policy, Instant from, Instant to);

    /** Predicts its verdicts for one pass over the fleet. The answer is empty where it would make none. */
    Function<StoredEndpoint, Optional<Prediction>> predictor(Policy policy, AdvisoryIndex advisories, Instant now);

    /** What to do for an endpoint that is due to be judged again. */
    RejudgeAction rejudge(DueEndpoint due);
}
