package io.muster.protocol.pbtnc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BatchTest {
    @Test
    void aResultHasTheLayoutOfTheRfc() {
        Batch batch = new Batch(
                Role.SERVER,
                BatchType.RESULT,
                List.of(
                        new PbPa(PaType.WSH, 1, 3, true, Bytes.fromHex("abcd")),
                        new PbMessage.Assessment(AssessmentResult.NONCOMPLIANT_MAJOR),
                        new PbMessage.Recommendation(AccessRecommendation.QUARANTINED),
                        new PbMessage.ReasonString("né", "fr"),
                        new PbMessage.RemediationParameters(new Remediation.Uri("a:b")),
                        new PbMessage.RemediationParameters(new Remediation.Text("go", "en"))));
        Bytes bytes = Bytes.fromHex("""
                02800003 0000008c
                80000000 00000001 0000001a 80000137 00000080 0001 0003 abcd
                80000000 00000002 00000010 00000002
                00000000 00000003 00000010 00000003
                00000000 00000007 00000016 00000003 6ec3a9 02 6672
                00000000 00000004 00000017 00000000 00000001 613a62
                00000000 00000004 0000001d 00000000 00000002 00000002 676f 02 656e""");

        assertThat(batch.encode()).isEqualTo(bytes);
        assertThat(Batch.decode(bytes)).isEqualTo(batch);
    }

    @Test
    void anErrorHasTheLayoutOfTheRfc() {
        Batch batch = new Batch(Role.CLIENT, BatchType.CLOSE, List.of(PbError.invalidParameter(9)));
        Bytes bytes = Bytes.fromHex("02000006 00000020 80000000 00000005 00000018 80000000 0001 0000 00000009");

        assertThat(batch.encode()).isEqualTo(bytes);
        assertThat(Batch.decode(bytes)).isEqualTo(batch);
    }

    @Test
    void keepsAnUnknownMessageThatMayBeSkipped() {
        Batch batch = Batch.decode(Bytes.fromHex("02000001 00000015 00123456 00000009 0000000d ff"));
        assertThat(batch.messages()).containsExactly(new PbMessage.Unknown(0x123456, 9, Bytes.fromHex("ff")));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            another version          | 01000001 00000008                                     | 4 | 01020200
            half a header            | 02000001                                              | 1 | 00000000
            the server's direction   | 02800001 00000008                                     | 1 | 00000001
            an undefined type        | 02000007 00000008                                     | 1 | 00000003
            a server's type          | 02000002 00000008                                     | 0 | ''
            a retry before a result  | 02000004 00000008                                     | 0 | ''
            a wrong batch length     | 02000001 00000009                                     | 1 | 00000004
            a message below 12 bytes | 02000001 00000014 00000000 00000006 0000000b          | 1 | 00000010
            a message past the end   | 02000001 00000014 00000000 00000006 0000000d          | 1 | 00000010
            the reserved vendor      | 02000001 00000014 00ffffff 00000006 0000000c          | 1 | 00000009
            the reserved type        | 02000001 00000014 00000000 ffffffff 0000000c          | 1 | 0000000c
            a mandatory unknown type | 02000001 00000014 80000000 00000063 0000000c          | 3 | 00000008
            a PB-PA without NOSKIP   | 02000001 00000014 00000000 00000001 0000000c          | 1 | 00000008
            a PB-PA without a header | 02000001 00000014 80000000 00000001 0000000c          | 1 | 00000010
            a client's own result    | 02000001 00000018 80000000 00000002 00000010 00000000 | 1 | 0000000c
            """)
    void refusesWithTheErrorAndOffsetOfTheRfc(String fault, String hex, int code, String parameters) {
        assertThatExceptionOfType(PbTncException.class)
                .isThrownBy(() -> Batch.decode(Bytes.fromHex(hex), Role.CLIENT, PbState.INIT))
                .extracting(PbTncException::error)
                .isEqualTo(new PbError(true, 0, code, Bytes.fromHex(parameters)));
    }

    @Test
    void aResultMustHoldAnAssessment() {
        assertThatExceptionOfType(PbTncException.class)
                .isThrownBy(() -> Batch.decode(Bytes.fromHex("02800003 00000008")))
                .withMessageContaining("must hold one PB-Assessment-Result");
    }

    @Test
    void holdsUpTo1024Messages() {
        assertThat(Batch.decode(batchOf(1024)).messages()).hasSize(1024);
        assertThatExceptionOfType(PbTncException.class)
                .isThrownBy(() -> Batch.decode(batchOf(1025)))
                .withMessageContaining("more than 1024 messages");
    }

    private static Bytes batchOf(int count) {
        PbMessage message = new PbMessage.LanguagePreference("");
        return new Batch(Role.CLIENT, BatchType.CDATA, Collections.nCopies(count, message)).encode();
    }
}
