package io.muster.core.internal.policy;

import io.muster.schemas.internal.PolicyVersion;

/** A policy with the version number that verdicts cite. */
public record ActivePolicy(long version, Policy policy) {
    /** In force until a policy is set. */
    public static final ActivePolicy DEFAULTS = new ActivePolicy(0, Policy.DEFAULTS);

    /** Reads a record of muster.policy, or throws {@link InvalidPolicyException}. */
    public static ActivePolicy of(PolicyVersion published) {
        return new ActivePolicy(published.getVersion(), PolicyReader.read(published.getText()));
    }
}
