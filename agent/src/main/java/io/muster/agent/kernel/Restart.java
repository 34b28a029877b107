package io.muster.agent.kernel;

/** Whether the system must be restarted to run what is installed. */
public sealed interface Restart {
    /** With the cause in words. */
    record Needed(String cause) implements Restart {}

    /** The other answers. */
    enum Otherwise implements Restart {
        NOT_NEEDED,
        UNKNOWN
    }
}
