package io.muster.protocol.tag;

/** The tag formats of IANA's Software Data Model Types registry. */
public enum TagFormat {
    /** ISO/IEC 19770-2:2015, and the 2014 draft of it that older generators still write. */
    SWID_2015(0),
    SWID_2009(1),
    COSWID(2);

    private final int dataModelType;

    TagFormat(int dataModelType) {
        this.dataModelType = dataModelType;
    }

    /** The Data Model Type under PEN 0 (RFC 8412 section 10.5, RFC 9393 section 6.7). */
    public int dataModelType() {
        return dataModelType;
    }
}
