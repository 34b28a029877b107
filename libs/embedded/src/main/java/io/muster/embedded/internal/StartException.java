package io.muster.embedded.internal;

/** Muster cannot start. The message is one line for the user, with the cause and the remedy. */
public final class StartException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public StartException(String message) {
        super(message);
    }

    public StartException(String message, Throwable cause) {
        super(message, cause);
    }
}
