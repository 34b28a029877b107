package io.muster.validator.swima;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.InvalidPolicyException;
import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.Follower;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.runtime.internal.kafka.Table;
import io.muster.schemas.internal.EndpointProfile;
import io.muster.schemas.internal.PolicyVersion;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.validator.swima.conversation.Judge;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Follows the policy, the labels and the advisories. */
final class PolicyFollower {
    private static final Logger LOG = Logger.getLogger(PolicyFollower.class);

    private final AdvisoryIndex advisories;
    private final Table<EndpointProfile> profiles;
    private final List<Follower> followers;
    private volatile Judge judge;

    /** Blocks until all three are current. */
    PolicyFollower(CompactedTopics tables, Duration advisoriesMaxAge) {
        advisories = new AdvisoryIndex(advisoriesMaxAge);
        profiles = tables.table(ServiceTopics.ENDPOINTS);
        judge = Judge.under(ActivePolicy.DEFAULTS, this::labels, advisories);
        followers = List.of(
                profiles,
                tables.follow(ServiceTopics.ADVISORIES, advisories::update),
                tables.follow(ServiceTopics.POLICY, this::policyChanged));
    }

    Judge judge() {
        return judge;
    }

    /** Blocks until all that the broker has now has been read. */
    void catchUp() {
        Publisher.await(followers.stream().map(Follower::catchUp).toList());
    }

    private Map<String, String> labels(String endpoint) {
        return profiles.get(endpoint).map(EndpointProfile::getLabels).orElse(Map.of());
    }

    private void policyChanged(String key, @Nullable PolicyVersion published) {
        if (published == null || !key.equals(ServiceTopics.CURRENT_POLICY)) {
            return;
        }
        try {
            judge = Judge.under(ActivePolicy.of(published), this::labels, advisories);
        } catch (InvalidPolicyException e) {
            LOG.errorf(
                    "Every software verdict is an error until policy can be read: version=%d", published.getVersion());
            judge = Judge.withoutPolicy(published.getVersion(), String.valueOf(e.getMessage()));
        }
    }
}
