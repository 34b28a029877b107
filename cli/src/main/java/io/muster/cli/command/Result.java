package io.muster.cli.command;

import java.util.Locale;

/** The results that a list can be filtered by. */
enum Result {
    COMPLIANT,
    NONCOMPLIANT,
    UNKNOWN,
    ERROR;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
