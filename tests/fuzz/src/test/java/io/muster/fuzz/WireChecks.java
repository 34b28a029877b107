package io.muster.fuzz;

/** What the targets of the TNC protocols share. */
final class WireChecks {
    private WireChecks() {}

    /**
     * Whether the text in a decoded value can be written back. Words for people lose bytes that are not UTF-8, and a
     * NUL; a system's names keep them as escapes, which only the SWIMA encoder turns back.
     */
    static boolean hasSoundText(Object decoded) {
        return decoded.toString().chars().noneMatch(c -> c == 0 || c == '\\' || c == 0xFFFD);
    }
}
