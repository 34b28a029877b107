package io.muster.agent.source;

import java.io.IOException;

/** A package manager is writing so fast that no reading held still. Its next write is the time to try again. */
public final class DatabaseBusyException extends IOException {
    private static final long serialVersionUID = 1L;

    DatabaseBusyException() {
        super("the database keeps changing");
    }
}
