package io.muster.protocol.swima;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;

/** Holds a dialect against literal bytes, which are written as hex, with text between single quotes. */
final class Vectors {
    private Vectors() {}

    static Bytes bytes(String literal) {
        StringBuilder hex = new StringBuilder();
        String[] parts = literal.split("'", -1);
        for (int i = 0; i < parts.length; i++) {
            hex.append(
                    i % 2 == 0
                            ? parts[i].replaceAll("\\s", "")
                            : Bytes.utf8(parts[i]).toHex());
        }
        return Bytes.fromHex(hex.toString());
    }

    static SwimaAttribute decode(Dialect dialect, long type, String literal) {
        return dialect.decode(type, bytes(literal)).orElseThrow();
    }

    static void assertBothWays(Dialect dialect, long type, String literal, SwimaAttribute attribute) {
        assertThat(decode(dialect, type, literal)).isEqualTo(attribute);
        assertThat(dialect.encode(attribute)).isEqualTo(new EncodedAttribute(type, bytes(literal)));
    }

    /** Also checks that the value is refused when it is cut anywhere, or has a byte too many. */
    static void assertExactly(Dialect dialect, long type, String literal, SwimaAttribute attribute) {
        assertBothWays(dialect, type, literal, attribute);
        Bytes whole = bytes(literal);
        for (int length = 0; length < whole.length(); length++) {
            Bytes cut = whole.slice(0, length);
            assertThatExceptionOfType(MalformedException.class)
                    .isThrownBy(() -> dialect.decode(type, cut))
                    .satisfies(fault -> assertThat(fault.offset()).isBetween(0, cut.length()));
        }
        assertThatExceptionOfType(MalformedException.class)
                .isThrownBy(() -> decode(dialect, type, literal + "00"))
                .satisfies(fault -> assertThat(fault.offset()).isEqualTo(whole.length()));
    }
}
