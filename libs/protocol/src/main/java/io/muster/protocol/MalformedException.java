package io.muster.protocol;

/** Bytes that break their protocol. The offset is what PB-TNC and PA-TNC errors report to the peer. */
public class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int offset;
    private final String reason;

    public MalformedException(int offset, String reason) {
        super(reason + " at offset " + offset);
        this.offset = offset;
        this.reason = reason;
    }

    /** Where the faulty field starts, counted from the start of the message that was being decoded. */
    public int offset() {
        return offset;
    }

    /** The cause in words, without the offset. */
    public String reason() {
        return reason;
    }
}
