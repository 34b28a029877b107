package io.muster.schemas.internal;

import org.apache.kafka.common.errors.SerializationException;

/**
 * A newer release wrote this value, with a schema that this one lacks. The value is not at fault, so it must wait for a
 * newer replica: it may not be skipped or become a dead letter.
 */
public final class NewerSchemaException extends SerializationException {
    private static final long serialVersionUID = 1L;

    public NewerSchemaException(String type, String fingerprint) {
        super("A newer release of Muster wrote this " + type + ", with the schema " + fingerprint
                + ". Upgrade this replica.");
    }

    /** Whether the failure or one of its causes is of this class. */
    public static boolean caused(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof NewerSchemaException) {
                return true;
            }
        }
        return false;
    }
}
