package io.muster.agent;

import io.muster.protocol.patnc.AssessmentResult;

/** How the command ends. Scripts rely on these numbers. */
final class ExitStatus {
    static final int COMPLIANT = 0;
    static final int NONCOMPLIANT = 1;
    static final int USAGE = 2;
    static final int UNKNOWN = 3;
    static final int ERROR = 4;

    private ExitStatus() {}

    static int of(AssessmentResult result) {
        return switch (result) {
            case COMPLIANT -> COMPLIANT;
            case NONCOMPLIANT_MINOR, NONCOMPLIANT_MAJOR -> NONCOMPLIANT;
            case UNKNOWN -> UNKNOWN;
            case ERROR -> ERROR;
        };
    }
}
