package io.muster.core.internal.policy;

import java.util.List;
import java.util.stream.Collectors;

/** A policy was refused. The message lists the mistakes. */
public sealed class InvalidPolicyException extends IllegalArgumentException permits PolicyTooLargeException {
    private static final long serialVersionUID = 1L;

    private final transient List<Mistake> mistakes;

    InvalidPolicyException(List<Mistake> mistakes) {
        super(mistakes.stream().map(Mistake::describe).collect(Collectors.joining("\n")));
        this.mistakes = List.copyOf(mistakes);
    }

    InvalidPolicyException(int line, String message) {
        this(List.of(new Mistake(line, null, message, null)));
    }

    public List<Mistake> mistakes() {
        return mistakes;
    }
}
