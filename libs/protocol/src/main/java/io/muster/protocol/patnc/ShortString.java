package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** Text behind a one-byte length. */
final class ShortString {
    private static final int MAX_LENGTH = 255;

    private ShortString() {}

    static String read(WireReader in, String field) {
        return WireText.lossless(in.bytes(in.u8(field + " length"), field));
    }

    /** Longer text is cut between characters, as RFC 5792 section 4.2.4 allows. */
    static void write(WireWriter out, String text) {
        Bytes bytes = Bytes.utf8(text);
        int length = Math.min(bytes.length(), MAX_LENGTH);
        while (length < bytes.length() && (bytes.get(length) & 0xC0) == 0x80) {
            length--;
        }
        out.u8(length).bytes(bytes.slice(0, length));
    }
}
