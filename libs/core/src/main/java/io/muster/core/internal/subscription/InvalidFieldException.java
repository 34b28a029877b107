package io.muster.core.internal.subscription;

/** A mistake in a filter or a webhook's address. The message starts with the field's name. */
public final class InvalidFieldException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String field;
    private final String complaint;

    public InvalidFieldException(String field, String complaint) {
        super(field + ": " + complaint);
        this.field = field;
        this.complaint = complaint;
    }

    public String field() {
        return field;
    }

    public String complaint() {
        return complaint;
    }
}
