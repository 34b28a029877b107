package io.muster.protocol.patnc;

/** Names a kind of attribute: a type number under a vendor's enterprise number. */
public record AttributeType(int vendorId, long type) {
    public static final int IETF = 0;
    public static final int TCG = 0x005597;

    public static final AttributeType PORT_FILTER = ietf(6);
    public static final AttributeType FORWARDING_ENABLED = ietf(11);
    public static final AttributeType FACTORY_DEFAULT_PASSWORD_ENABLED = ietf(12);

    public static AttributeType ietf(long type) {
        return new AttributeType(IETF, type);
    }
}
