package io.muster.protocol.pbtnc;

/** The component that a PA message is about: a subtype under a vendor's enterprise number. */
public record PaType(int vendorId, long subtype) {
    public static final PaType OPERATING_SYSTEM = new PaType(0, 1);
    public static final PaType SWIMA = new PaType(0, 9);

    /** Its body is a report entry of [MS-WSH], not a PA-TNC message. */
    public static final PaType WSH = new PaType(0x000137, 0x80);
}
