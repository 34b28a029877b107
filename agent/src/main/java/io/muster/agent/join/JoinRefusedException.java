package io.muster.agent.join;

import java.io.IOException;

/** Joining cannot work as it is set up, so trying again would not help. */
public final class JoinRefusedException extends IOException {
    private static final long serialVersionUID = 1L;

    JoinRefusedException(String message) {
        super(message);
    }
}
