package io.muster.validator.swima.conversation;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.inventory.Doubts;
import io.muster.core.internal.inventory.Inventory;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.software.SoftwareRules;
import io.muster.core.internal.software.Subject;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.internal.InventoryHeader;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** One version of the policy, with the labels and advisories that its rules look at. For one thread. */
public final class Judge {
    private interface Rules {
        List<Finding> apply(String endpoint, Inventory inventory, Instant now);
    }

    private final long policyVersion;
    private final Rules rules;

    private Judge(long policyVersion, Rules rules) {
        this.policyVersion = policyVersion;
        this.rules = rules;
    }

    public static Judge under(
            ActivePolicy policy, Function<String, Map<String, String>> labels, AdvisoryIndex advisories) {
        SoftwareRules.Pass first = SoftwareRules.of(policy.policy()).pass(advisories, Instant.EPOCH);
        return new Judge(policy.version(), (endpoint, inventory, now) -> {
            SystemInfo system =
                    inventory.header().flatMap(InventoryHeader::getSystem).orElse(null);
            RunningKernel kernel =
                    inventory.header().flatMap(InventoryHeader::getKernel).orElse(null);
            Subject subject = new Subject(endpoint, labels.apply(endpoint), system, kernel, inventory.records());
            return first.next(advisories, now).evaluate(subject).findings();
        });
    }

    /** For a policy that this release cannot read. An older policy in its place might let too much pass. */
    public static Judge withoutPolicy(long policyVersion, String cause) {
        String message = "The validator cannot read policy version " + policyVersion + ": " + cause;
        return new Judge(
                policyVersion,
                (endpoint, inventory, now) ->
                        List.of(new Finding(Doubts.UNREADABLE_POLICY, message, Result.ERROR, true, null, null)));
    }

    long policyVersion() {
        return policyVersion;
    }

    List<Finding> findings(String endpoint, Inventory inventory, Instant now) {
        return rules.apply(endpoint, inventory, now);
    }
}
