package io.muster.runtime.internal.kafka;

import io.muster.schemas.internal.NewerSchemaException;
import java.util.Optional;

/** Something that a handler depends on is down. The record is not to blame, so it is tried again later. */
public final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnavailableException(String message) {
        super(message);
    }

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }

    /** The failure as an outage, if it is one. A newer release's value counts, since it waits for an upgrade. */
    static Optional<UnavailableException> of(RuntimeException failure) {
        if (failure instanceof UnavailableException outage) {
            return Optional.of(outage);
        }
        return NewerSchemaException.caused(failure)
                ? Optional.of(new UnavailableException(String.valueOf(failure.getMessage()), failure))
                : Optional.empty();
    }
}
