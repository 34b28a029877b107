package io.muster.protocol.swima;

import io.muster.protocol.MalformedException;

/** A list longer than Muster takes. It is refused by its count, before any of it is read. */
public final class TooManyEntriesException extends MalformedException {
    private static final long serialVersionUID = 1L;

    TooManyEntriesException(int offset, String field, int count, int limit) {
        super(offset, field + " of " + count + " is above the limit of " + limit);
    }
}
