package io.muster.protocol.wsh;

/** The status of automatic updates ([MS-WSH] section 2.2.9.5), or an error code. */
public record AutomaticUpdates(int status) {
    public static final AutomaticUpdates DISABLED = new AutomaticUpdates(1);
    public static final AutomaticUpdates CHECK = new AutomaticUpdates(2);
    public static final AutomaticUpdates DOWNLOAD = new AutomaticUpdates(3);
    public static final AutomaticUpdates INSTALL = new AutomaticUpdates(4);
    public static final AutomaticUpdates NEVER_CONFIGURED = new AutomaticUpdates(5);

    private static final int BY_POLICY = 0x100;

    /** The bit for group policy is dropped first. Otherwise step 82 of section 3.3.5.2 would pass 0x101, "off". */
    public boolean enabled() {
        int state = status & ~BY_POLICY;
        return state >= CHECK.status && state <= INSTALL.status;
    }

    public String describe() {
        if (Codes.isError(status)) {
            return Codes.meaning(status);
        }
        String state = switch (status & ~BY_POLICY) {
            case 1 -> "not enabled";
            case 2 -> "checks for updates";
            case 3 -> "downloads updates";
            case 4 -> "downloads and installs updates";
            case 5 -> "never configured";
            default -> "undefined state " + Codes.hex(status);
        };
        return (status & BY_POLICY) == 0 ? state : state + ", set by policy";
    }
}
