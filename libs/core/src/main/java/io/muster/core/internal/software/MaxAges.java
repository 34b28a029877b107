package io.muster.core.internal.software;

import io.muster.core.internal.policy.Freshness;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.version.Platform;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Looks an endpoint up in the policy's {@code freshness} list. */
public final class MaxAges {
    private MaxAges() {}

    /** Where an entry names systems and the endpoint has not named its own, the shortest age that may apply counts. */
    public static Duration of(
            Policy policy, String endpoint, Map<String, String> labels, Platform platform, Duration otherwise) {
        if (policy.freshness().isEmpty()) {
            return otherwise;
        }
        ScopeMatcher matcher = new ScopeMatcher(endpoint, labels, platform);
        List<Duration> possible = new ArrayList<>();
        for (Freshness entry : policy.freshness()) {
            ScopeMatcher.Answer answer = matcher.test(entry.scope());
            if (answer != ScopeMatcher.Answer.NO) {
                possible.add(entry.maxAge());
            }
            if (answer == ScopeMatcher.Answer.YES) {
                return Collections.min(possible);
            }
        }
        possible.add(otherwise);
        return Collections.min(possible);
    }
}
