package io.muster.protocol.patnc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaMessageTest {
    @Test
    void hasTheLayoutOfTheRfc() {
        PaMessage message = new PaMessage(
                0xFFFF_FFFEL,
                List.of(
                        new ProductInformation(9586, 1, "Debian").toAttribute(),
                        new StringVersion("12", "b", "").toAttribute(),
                        new NumericVersion(12, 1, 2, 3, 4).toAttribute(),
                        new InstalledPackages(List.of(new InstalledPackages.Item("a", "1"))).toAttribute(),
                        new AttributeRequest(List.of(DeviceId.TYPE)).toAttribute(),
                        new SegmentationContract(SegmentationContract.UNLIMITED, 2_097_080).toRequest(),
                        new NextSegment(5, true).toAttribute(),
                        new Attribute(AttributeType.ietf(13), true, Bytes.EMPTY)));
        Bytes bytes = Bytes.fromHex("""
                01000000 fffffffe
                00000000 00000002 00000017 002572 0001 44656269616e
                00000000 00000004 00000012 02 3132 01 62 00
                00000000 00000003 0000001c 0000000c 00000001 00000002 0003 0004
                00000000 00000007 00000014 0000 0001 01 61 01 31
                00000000 00000001 00000014 0000902a 00000008
                00005597 00000021 00000014 ffffffff 001fffb8
                00005597 00000024 00000010 80000005
                80000000 0000000d 0000000c""");

        assertThat(message.encode()).isEqualTo(bytes);
        assertThat(PaMessage.decode(bytes)).isEqualTo(message);
        assertThat(message.offsetOf(2)).isEqualTo(8 + 0x17 + 0x12);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            another version       | 02000000 00000007                            | 00000002 02000000 00000007 01010000
            half a header         | 01000000 0000                                | 00000001 01000000 00000000 00000004
            a length below 12     | 01000000 00000007 00000000 00000002 0000000b | 00000001 01000000 00000007 00000010
            a length past the end | 01000000 00000007 00000000 00000002 ffffffff | 00000001 01000000 00000007 00000010
            the reserved vendor   | 01000000 00000007 00ffffff 00000002 0000000c | 00000001 01000000 00000007 00000009
            """)
    void aFaultHasItsError(String fault, String hex, String error) {
        Bytes message = Bytes.fromHex(hex);
        MalformedException thrown = catchThrowableOfType(MalformedException.class, () -> PaMessage.decode(message));
        assertThat(PaError.answering(message, thrown).toAttribute().value())
                .isEqualTo(Bytes.fromHex("00000000" + error));
    }

    @Test
    void namesAnUnsupportedAttributeAsStrongSwanDoes() {
        Attribute request = new Attribute(AttributeType.ietf(20), true, Bytes.EMPTY);
        PaError error = PaError.attributeTypeNotSupported(new PaMessage(10, List.of(request)).encode(), request);

        assertThat(error).isEqualTo(new PaError(0, 3, Bytes.fromHex("010000000000000a8000000000000014")));
        assertThat(error.unsupportedType()).contains(request.type());
    }

    @Test
    void holdsUpTo1024Attributes() {
        assertThat(PaMessage.decode(messageOf(1024)).attributes()).hasSize(1024);
        assertThatThrownBy(() -> PaMessage.decode(messageOf(1025))).hasMessageContaining("more than 1024 attributes");
    }

    private static Bytes messageOf(int count) {
        return new PaMessage(1, Collections.nCopies(count, Attribute.of(DeviceId.TYPE, Bytes.EMPTY))).encode();
    }
}
