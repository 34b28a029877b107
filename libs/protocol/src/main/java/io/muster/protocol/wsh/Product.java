package io.muster.protocol.wsh;

/** A firewall, antivirus or antispyware product with its status ([MS-WSH] section 2.2.9.6). */
public record Product(String name, int status) {
    public static final int ENABLED = 0x1;
    public static final int UP_TO_DATE = 0x2;
    public static final int MICROSOFT = 0x4;
    public static final int SNOOZED = 0x8;

    /** Whether the status is an error code. Its low bits then mean nothing. */
    public boolean failed() {
        return Codes.isError(status);
    }

    public boolean enabled() {
        return has(ENABLED);
    }

    public boolean upToDate() {
        return has(UP_TO_DATE);
    }

    public boolean microsoft() {
        return has(MICROSOFT);
    }

    public boolean snoozed() {
        return has(SNOOZED);
    }

    /** The status in words. A firewall has no signatures to be up to date. */
    public String state(HealthClass healthClass) {
        if (failed()) {
            return Codes.meaning(status);
        }
        String signatures = upToDate() ? ", up to date" : ", out of date";
        return (enabled() ? "enabled" : "not enabled")
                + (healthClass == HealthClass.FIREWALL ? "" : signatures)
                + (snoozed() ? ", snoozed" : "");
    }

    private boolean has(int bit) {
        return !failed() && (status & bit) != 0;
    }
}
