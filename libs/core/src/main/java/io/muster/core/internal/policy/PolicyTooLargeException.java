package io.muster.core.internal.policy;

/** A policy is past the limit on its size. */
public final class PolicyTooLargeException extends InvalidPolicyException {
    private static final long serialVersionUID = 1L;

    PolicyTooLargeException() {
        super(1, "the policy is larger than the limit of 1 MiB");
    }
}
