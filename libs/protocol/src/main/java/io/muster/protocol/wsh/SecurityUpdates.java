package io.muster.protocol.wsh;

import java.time.Duration;

/** What a client reports of its security updates. */
public sealed interface SecurityUpdates {
    /** The report in words. */
    String describe();

    /**
     * The outcome of a scan for updates ([MS-WSH] sections 2.2.10 to 2.2.12).
     *
     * @param wsusServer empty when there is none
     * @param flags the {@link Severity} of what is missing, and the update source
     */
    record Scanned(boolean missing, Duration sinceSync, String wsusServer, int flags) implements SecurityUpdates {
        public static final int WINDOWS_UPDATE = 0x4000;
        public static final int WSUS = 0x10000;
        public static final int MICROSOFT_UPDATE = 0x20000;

        /** Whether any of the given sources is flagged. */
        public boolean uses(int sources) {
            return (flags & sources) != 0;
        }

        @Override
        public String describe() {
            String severity = Severity.highest(flags).map(Severity::words).orElse("unrated");
            return (missing ? severity + " updates missing" : "none missing") + ", last checked "
                    + sinceSync.toHours() + " h " + sinceSync.toMinutesPart() + " min ago"
                    + (uses(WINDOWS_UPDATE) ? ", from Windows Update" : "")
                    + (uses(MICROSOFT_UPDATE) ? ", from Microsoft Update" : "")
                    + (uses(WSUS) ? (", from WSUS " + wsusServer).stripTrailing() : "");
        }
    }

    /** An error code in place of a scan. */
    record Unavailable(int code) implements SecurityUpdates {
        @Override
        public String describe() {
            return Codes.meaning(code);
        }
    }

    /**
     * The class lacks a TLV that it must have. That counts only where policy enforces updates (section 3.3.5.2, steps
     * 93 to 105), so it does not spoil the whole entry.
     */
    record Incomplete(int offset, String reason) implements SecurityUpdates {
        @Override
        public String describe() {
            return reason + " at offset " + offset;
        }
    }
}
