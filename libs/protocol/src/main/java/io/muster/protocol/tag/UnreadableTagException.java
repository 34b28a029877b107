package io.muster.protocol.tag;

/** Ends the reading of a record that {@link Tags} then reports as opaque. */
final class UnreadableTagException extends Exception {
    private static final long serialVersionUID = 1L;
    private static final int MAX_REASON_LENGTH = 300;

    private final String reason;

    UnreadableTagException(String reason) {
        // No stack trace: an inventory may hold 100,000 such records.
        super(null, null, false, false);
        // Parsers quote their input, which may be long and hold anything.
        this.reason = reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH))
                .replaceAll("[\\p{Cc}\\p{Cs}]+", " ");
    }

    OpaqueRecord toRecord() {
        return new OpaqueRecord(reason);
    }
}
