package io.muster.protocol.swima;

import static io.muster.protocol.swima.Dialect.RFC_8412;
import static io.muster.protocol.swima.Vectors.assertBothWays;
import static io.muster.protocol.swima.Vectors.assertExactly;
import static io.muster.protocol.swima.Vectors.bytes;
import static io.muster.protocol.swima.Vectors.decode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.swima.SourceMetadataResponse.Source;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bytes follow the figures of RFC 8412 section 5, which has no examples. */
class RfcAttributesTest {
    private static final Instant NOON = Instant.parse("2018-07-01T12:00:00Z");
    private static final SoftwareEntry IDENTIFIER =
            new SoftwareEntry(0xF000_0001L, new DataModel(0x00902A, 7), 3, "a__b", "file:///x", Bytes.EMPTY);
    private static final SoftwareEntry RECORD =
            new SoftwareEntry(5, DataModel.SWID_2009, 255, "a__b", "", Bytes.utf8("<t/>"));

    @Test
    void request() {
        assertExactly(
                RFC_8412,
                13,
                "00 000002 ffffffff 80000001 0004 'a__b' 0002 'é'",
                new SoftwareRequest(false, false, false, 0xFFFF_FFFFL, 0x8000_0001L, List.of("a__b", "é")));
    }

    @ParameterizedTest
    @CsvSource({"80,true,false,false", "40,false,true,false", "20,false,false,true"})
    void requestFlags(String flags, boolean clear, boolean subscribe, boolean identifiersOnly) {
        assertBothWays(
                RFC_8412,
                13,
                flags + "000000 00000001 00000000",
                new SoftwareRequest(clear, subscribe, identifiersOnly, 1, 0, List.of()));
    }

    @Test
    void identifierInventory() {
        assertExactly(
                RFC_8412,
                14,
                "80 000001 00000009 fffffffe 80000000 f0000001 00902a 07 03 00 0004 'a__b' 0009 'file:///x'",
                new InventoryResponse(true, true, 9, 0xFFFF_FFFEL, 0x8000_0000L, List.of(IDENTIFIER)));
    }

    @Test
    void identifierEvents() {
        assertExactly(
                RFC_8412,
                15,
                """
                00 000001 00000009 00000002 ffffffff 80000000
                80000000 '2018-07-01T12:00:00Z' f0000001 00902a 07 03 02 0004 'a__b' 0009 'file:///x'
                """,
                new EventsResponse(
                        false,
                        true,
                        9,
                        2,
                        0xFFFF_FFFFL,
                        0x8000_0000L,
                        List.of(new SoftwareEvent(0x8000_0000L, NOON, Action.DELETION, IDENTIFIER))));
    }

    @Test
    void inventory() {
        assertExactly(
                RFC_8412,
                16,
                "00 000001 00000009 00000002 00000003 00000005 000000 01 ff 00 0004 'a__b' 0000 00000004 '<t/>'",
                new InventoryResponse(false, false, 9, 2, 3, List.of(RECORD)));
    }

    @Test
    void events() {
        assertExactly(
                RFC_8412,
                17,
                """
                80 000002 00000009 00000002 00000004 00000004
                00000003 '2018-07-01T12:00:00Z' 00000005 000000 01 ff 01 0004 'a__b' 0000 00000004 '<t/>'
                00000004 '2018-07-01T12:00:00Z' 00000005 000000 01 ff 03 0004 'a__b' 0000 00000004 '<t/>'
                """,
                new EventsResponse(
                        true,
                        false,
                        9,
                        2,
                        4,
                        4,
                        List.of(
                                new SoftwareEvent(3, NOON, Action.CREATION, RECORD),
                                new SoftwareEvent(4, NOON, Action.ALTERATION, RECORD))));
    }

    @Test
    void subscriptionStatus() {
        assertExactly(RFC_8412, 18, "", new SubscriptionStatusRequest());
        assertExactly(
                RFC_8412,
                19,
                "00 000002  60 000001 00000007 00000001 0004 'a__b'  c0 000000 00000008 00000000",
                new SubscriptionStatusResponse(List.of(
                        new SoftwareRequest(false, true, true, 7, 1, List.of("a__b")),
                        new SoftwareRequest(true, true, false, 8, 0, List.of()))));
    }

    @Test
    void sourceMetadata() {
        assertExactly(RFC_8412, 20, "", new SourceMetadataRequest());
        assertExactly(
                RFC_8412,
                21,
                "0000 02 01 0004 'dpkg' ff 0000",
                new SourceMetadataResponse(List.of(new Source(1, "dpkg"), new Source(255, ""))));
    }

    @Test
    void reservedBitsAndBytesAreIgnored() {
        assertThat(decode(RFC_8412, 13, "1f 000000 00000001 00000000"))
                .isEqualTo(new SoftwareRequest(false, false, false, 1, 0, List.of()));
        assertThat(decode(
                        RFC_8412,
                        14,
                        "7f 000001 00000009 00000002 00000003 f0000001 00902a 07 03 ff 0004 'a__b' 0009 'file:///x'"))
                .isEqualTo(new InventoryResponse(false, true, 9, 2, 3, List.of(IDENTIFIER)));
        assertThat(decode(RFC_8412, 17, "7f 000000 00000009 00000002 00000003 00000003"))
                .isEqualTo(new EventsResponse(false, false, 9, 2, 3, 3, List.of()));
        assertThat(decode(RFC_8412, 19, "ff 000000")).isEqualTo(new SubscriptionStatusResponse(List.of()));
        assertThat(decode(RFC_8412, 21, "ffff 00")).isEqualTo(new SourceMetadataResponse(List.of()));
    }

    @Test
    void aLeapSecondIsATime() {
        assertThat(event("2016-12-31T23:59:60Z", "01").time()).isEqualTo("2016-12-31T23:59:59Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"0000-00-00T00:00:00Z", "2023-02-29T00:00:00Z", "2023-01-01T24:00:00Z", "twenty bytes of text"})
    void anImpossibleTimeIsUnknownAndTheEventCounts(String time) {
        assertThat(event(time, "01")).isEqualTo(new SoftwareEvent(1, null, Action.CREATION, IDENTIFIER));
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "04", "ff"})
    void anUnknownActionIsReserved(String action) {
        assertThat(event("2018-07-01T12:00:00Z", action).action()).isEqualTo(Action.RESERVED);
    }

    @Test
    void identifiersAreNeitherNormalizedNorMerged() {
        String literal = "00 000005 00000001 00000000 0002 c3a9 0003 65cc81 0001 ff 0001 00 0004 '\\xff'";

        SoftwareRequest request = (SoftwareRequest) decode(RFC_8412, 13, literal);

        assertThat(request.targets()).hasSize(5).doesNotHaveDuplicates();
        assertThat(RFC_8412.encode(request).value()).isEqualTo(bytes(literal));
    }

    @Test
    void aCountAboveTheLimitIsRefusedBeforeAnyEntryIsRead() {
        assertThatThrownBy(() -> decode(RFC_8412, 16, "00 0186a1"))
                .isInstanceOf(TooManyEntriesException.class)
                .hasMessageContaining("100001 is above the limit of 100000");
    }

    @Test
    void aLyingRecordLengthIsRefused() {
        assertThatThrownBy(() -> decode(
                        RFC_8412,
                        16,
                        "00 000001 00000009 00000002 00000003 00000005 000000 00 00 00 0000 0000 ffffffff"))
                .isInstanceOf(MalformedException.class)
                .hasMessageContaining("Record");
    }

    @Test
    void aLastConsultedEidPastTheLastEidIsRefused() {
        assertThatThrownBy(() -> decode(RFC_8412, 15, "00 000000 00000009 00000002 00000003 00000004"))
                .isInstanceOfSatisfying(
                        MalformedException.class,
                        fault -> assertThat(fault.offset()).isEqualTo(16));
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 12, 22, 0xFFFF_FFFFL})
    void otherTypesAreNotItsOwn(long type) {
        assertThat(RFC_8412.decode(type, Bytes.EMPTY)).isEmpty();
    }

    private static SoftwareEvent event(String time, String action) {
        String literal = "00 000001 00000009 00000002 00000001 00000001 00000001 '" + time + "' f0000001 00902a 07 03"
                + action + "0004 'a__b' 0009 'file:///x'";
        return ((EventsResponse) decode(RFC_8412, 15, literal)).events().get(0);
    }
}
