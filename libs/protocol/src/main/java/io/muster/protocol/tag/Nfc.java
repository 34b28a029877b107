package io.muster.protocol.tag;

import java.text.Normalizer;

/** Unicode normalization form C, in linear time. */
final class Nfc {
    /** The bound of the stream-safe text format (UAX #15 section 13), which no language comes near. */
    private static final int LONGEST_RUN = 30;

    private Nfc() {}

    /** Leaves a text with a longer run of combining marks as it is: the JDK sorts a run in quadratic time. */
    static String of(CharSequence text) {
        int run = 0;
        for (int i = 0; i < text.length(); ) {
            int c = Character.codePointAt(text, i);
            int type = Character.getType(c);
            run = type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK ? run + 1 : 0;
            if (run > LONGEST_RUN) {
                return text.toString();
            }
            i += Character.charCount(c);
        }
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }
}
