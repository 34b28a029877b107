package io.muster.protocol.wsh;

import java.util.Locale;
import java.util.Optional;

/** The ratings of security updates ([MS-WSH] section 2.2.12), least severe first. */
public enum Severity {
    UNSPECIFIED(0x40),
    LOW(0x80),
    MODERATE(0x100),
    IMPORTANT(0x200),
    CRITICAL(0x400);

    /** The bits of the updates flag that rate severity (section 3.3.5.2, step 112). */
    public static final int MASK = 0xFF0;

    private final int flag;

    Severity(int flag) {
        this.flag = flag;
    }

    /** The most severe rating among the flags. */
    public static Optional<Severity> highest(int flags) {
        Severity highest = null;
        for (Severity severity : values()) {
            if ((flags & severity.flag) != 0) {
                highest = severity;
            }
        }
        return Optional.ofNullable(highest);
    }

    public int flag() {
        return flag;
    }

    public String words() {
        return name().toLowerCase(Locale.ROOT);
    }
}
