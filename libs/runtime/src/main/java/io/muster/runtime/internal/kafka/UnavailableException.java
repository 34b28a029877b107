package io.muster.runtime.internal.kafka;

/** Something that a handler depends on is down. The record is not to blame, so it is tried again later. */
public final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnavailableException(String message) {
        super(message);
    }

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
