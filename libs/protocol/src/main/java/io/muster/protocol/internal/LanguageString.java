package io.muster.protocol.internal;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;

/** Words for a person with their language tag, laid out alike in RFC 5792 section 4.2.10.2 and RFC 5793 section 4.11. */
public record LanguageString(String text, String language) {
    public static LanguageString read(WireReader in, String field) {
        Bytes text = in.bytes(in.u32(field + " length"), field);
        if (!text.isEmpty() && text.get(text.length() - 1) == 0) {
            throw new MalformedException(in.offset() - 1, field + " ends in NUL");
        }
        Bytes language = in.bytes(in.u8("language code length"), "language code");
        in.expectEnd(field);
        return new LanguageString(text.toUtf8(), language.toUtf8());
    }

    public Bytes encode() {
        // The words may quote an endpoint, and a NUL at their end would be a fatal error to the reader.
        Bytes words = Bytes.utf8(text.replace('\0', ' '));
        Bytes tag = Bytes.utf8(language);
        return new WireWriter()
                .u32(words.length())
                .bytes(words)
                .u8(tag.length())
                .bytes(tag)
                .toBytes();
    }
}
