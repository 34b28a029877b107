package io.muster.protocol.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.Bytes;
import org.junit.jupiter.api.Test;

class WireTest {
    @Test
    void fieldsAreBigEndianAndUnsigned() {
        Bytes bytes = Bytes.fromHex("ff 0102 030405 fffffffe");
        assertThat(new WireWriter()
                        .u8(255)
                        .u16(0x102)
                        .u24(0x30405)
                        .u32(0xFFFFFFFEL)
                        .toBytes())
                .isEqualTo(bytes);

        WireReader in = new WireReader(bytes);
        assertThat(new long[] {in.u8("a"), in.u16("b"), in.u24("c"), in.u32("d")})
                .containsExactly(255, 0x102, 0x30405, 0xFFFFFFFEL);
    }

    @Test
    void aNestedReaderStaysInsideAndCountsFromTheOuterMessage() {
        WireReader in = new WireReader(Bytes.fromHex("0000 aabbcc dddddd"));
        in.u16("header");
        WireReader body = in.nested(3, "body");

        assertThatThrownBy(() -> body.u32("Request ID"))
                .hasMessage("Request ID needs 4 bytes but 3 remain at offset 2");
    }

    @Test
    void aValueTooWideForItsFieldIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> new WireWriter().u16(65_536));
        assertThatIllegalArgumentException().isThrownBy(() -> new WireWriter().u32(-1));
    }
}
