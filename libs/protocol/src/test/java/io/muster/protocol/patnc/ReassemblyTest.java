package io.muster.protocol.patnc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReassemblyTest {
    private static final Attribute WHOLE = new DeviceId("12345678").toAttribute();

    private final Reassembly reassembly = new Reassembly(20);

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 11, 12, 13, 19, 20, 21})
    void joinsAnAttributeAtTheLimitWhereverItIsCut(int segmentSize) {
        List<SegmentEnvelope> envelopes = SegmentEnvelope.split(WHOLE, 1, segmentSize);
        envelopes
                .subList(0, envelopes.size() - 1)
                .forEach(envelope -> assertThat(reassembly.add(envelope)).isEmpty());
        assertThat(reassembly.add(envelopes.get(envelopes.size() - 1))).contains(WHOLE);
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource(delimiter = '|', textBlock = """
            80000001 00                                 | a segment has no start
            c0000001 00, c0000001 00                    | starts twice
            c0000001                                    | a segment is empty
            c0000001 00000000 00000002 00000015         | length is 21 but must be from 12 to 20
            c0000001 00000000 00000002 0000000b         | length is 11 but must be from 12 to 20
            40000001 00000000 00000002 0000000e 00      | 1 bytes short
            40000001 00000000 00000002 0000000c 00      | go on past
            c0000001 00000000 00000002 0000000c         | go on past
            """)
    void refusesSegmentsThatDoNotAddUp(String envelopes, String reason) {
        assertThatExceptionOfType(MalformedException.class)
                .isThrownBy(() -> List.of(envelopes.split(","))
                        .forEach(hex -> reassembly.add(SegmentEnvelope.decode(Bytes.fromHex(hex)))))
                .withMessageContaining(reason);
    }
}
