package io.muster.gateway.radius;

import io.muster.protocol.Bytes;

/** An attribute of a packet (RFC 2865 section 5), or of a vendor inside a Vendor-Specific one. */
record RadiusAttribute(int type, Bytes value) {
    static final int USER_NAME = 1;
    static final int USER_PASSWORD = 2;
    static final int CHAP_PASSWORD = 3;
    static final int REPLY_MESSAGE = 18;
    static final int VENDOR_SPECIFIC = 26;
    static final int CALLING_STATION_ID = 31;
    static final int PROXY_STATE = 33;
    static final int ARAP_PASSWORD = 70;
    static final int EAP_MESSAGE = 79;
    static final int MESSAGE_AUTHENTICATOR = 80;
    static final int DIGEST_RESPONSE = 103;
    /** The number that FreeRADIUS uses, from the draft before RFC 5090. */
    static final int DRAFT_DIGEST_RESPONSE = 206;

    static final int MAX_VALUE_LENGTH = 253;
}
