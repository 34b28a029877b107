package io.muster.protocol.soh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SohAttributeTest {
    private static final String OPEN = "0002 0004 000137f0 ";

    static Stream<Arguments> attributes() throws UnknownHostException {
        Bytes data = Bytes.fromHex("cafe");
        return Stream.of(
                arguments(
                        "0003 0008 c0000201 c0000202",
                        new SohAttribute.Ipv4FixupServers(
                                List.of(InetAddress.getByName("192.0.2.1"), InetAddress.getByName("192.0.2.2")))),
                arguments(
                        "0004 0008 00000000 c0ff0048", new SohAttribute.ComplianceResultCodes(List.of(0, 0xC0FF0048))),
                arguments("0005 0008 019db1ded53e8000", new SohAttribute.TimeOfLastUpdate(FileTime.of(Instant.EPOCH))),
                arguments("0006 0002 cafe", new SohAttribute.ClientId(data)),
                arguments("0007 0006 000137f0 cafe", new SohAttribute.VendorSpecific(0x137F0, data)),
                arguments("0008 0001 04", new SohAttribute.HealthClassId(4)),
                arguments("0009 0002 cafe", new SohAttribute.SoftwareVersion(data)),
                arguments("000a 0002 cafe", new SohAttribute.ProductName(data)),
                arguments("000b 0002 cafe", new SohAttribute.HealthClassStatus(data)),
                arguments("000c 0008 019db1ded53e8000", new SohAttribute.GenerationTime(FileTime.of(Instant.EPOCH))),
                arguments("000d 0004 80270002", new SohAttribute.ErrorCodes(List.of(0x80270002))),
                arguments("000e 0001 05", new SohAttribute.FailureCategory(5)),
                arguments(
                        "000f 0010 20010db8000000000000000000000001",
                        new SohAttribute.Ipv6FixupServers(List.of(InetAddress.getByName("2001:db8::1")))),
                arguments("0010 0001 02", new SohAttribute.ExtendedIsolationState(2)),
                arguments("0123 0002 cafe", new SohAttribute.Unknown(0x123, data)));
    }

    @ParameterizedTest
    @MethodSource("attributes")
    void readsAndWritesEachType(String hex, SohAttribute attribute) {
        assertThat(only(hex)).isEqualTo(attribute);
        assertThat(ReportEntry.of(0x137F0, List.of(attribute)).bytes()).isEqualTo(Bytes.fromHex(OPEN + hex));
    }

    @Test
    void ignoresTheMandatoryAndReservedBits() {
        assertThat(only("c008 0001 04")).isEqualTo(new SohAttribute.HealthClassId(4));
    }

    @Test
    void keepsAllSixteenBytesOfAMappedAddress() {
        assertThat(only("000f 0010 00000000000000000000ffffc0000201").value())
                .isEqualTo(Bytes.fromHex("00000000000000000000ffffc0000201"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0003 0003 c00002", "0004 0005 0000000000", "0005 0001 00", "0008 0002 0000", "0008 0000"})
    void refusesAValueThatDoesNotFitItsType(String hex) {
        assertThatThrownBy(() -> only(hex)).isInstanceOf(MalformedException.class);
    }

    @Test
    void cutsEntriesWhereTheNextOpensAndLeavesAnOverrunToItsEntry() {
        List<ReportEntry> entries =
                ReportEntry.split(Bytes.fromHex(OPEN + "0006 0002 0002  0002 0004 00013780 0008 0009 00"), 100);

        assertThat(entries).extracting(ReportEntry::healthId).containsExactly(0x137F0, 0x13780);
        assertThat(entries.get(0).tlvs()).containsExactly(new Tlv(108, 6, Bytes.fromHex("0002")));
        assertThatThrownBy(entries.get(1)::tlvs).hasMessage("TLV of type 8 claims 9 bytes but 1 remain at offset 124");
    }

    private static SohAttribute only(String hex) {
        return ReportEntry.split(Bytes.fromHex(OPEN + hex), 0)
                .get(0)
                .tlvs()
                .get(0)
                .attribute();
    }
}
