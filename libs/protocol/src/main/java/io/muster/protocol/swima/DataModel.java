package io.muster.protocol.swima;

/** The format of a record (RFC 8412 section 3.4.2). */
public record DataModel(int pen, int type) {
    public static final DataModel SWID_2015 = new DataModel(0, 0);
    public static final DataModel SWID_2009 = new DataModel(0, 1);

    /** Registered by RFC 9393. */
    public static final DataModel COSWID = new DataModel(0, 2);

    /** Whether records of this model are SWID or CoSWID tags. */
    public boolean isTag() {
        return equals(SWID_2015) || equals(SWID_2009) || equals(COSWID);
    }
}
