package io.muster.protocol.wsh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SohAttribute;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WshEntriesTest {
    private static final String HEAD = "0002 0004 00013780 0007 0008 00013780 03000000 0007 0008 00013780 01000600 ";
    private static final String FIREWALL =
            "0008 0001 00 000a 0006 460057000000 000b 0004 00000007 000a 0004 e9000000 000b 0004 00000000 ";
    private static final String MIDDLE =
            "0008 0001 01 000b 0004 c0ff0002 0008 0001 02 000b 0004 c0ff0003 0008 0001 03 000b 0004 00000104 ";
    private static final String UPDATES = "0008 0001 04 000b 0004 00ff0006 0007 0008 00013780 31a82000 ";
    private static final String FLAG = "0007 0008 00013780 00020100";
    private static final String WHOLE = HEAD + FIREWALL + MIDDLE + UPDATES + "0007 0008 00013780 77737300 " + FLAG;
    private static final Duration AGE = Duration.ofSeconds(0x20a831);

    @Test
    void readsAndWritesAStatementWithItsLittleEndianFields() {
        WshStatement expected = new WshStatement(
                3,
                0x00060001,
                Protection.Products.of(new Product("FW", 7), new Product("é", 0)),
                new Protection.Unavailable(0xC0FF0002),
                new Protection.Unavailable(0xC0FF0003),
                new AutomaticUpdates(0x104),
                new SecurityUpdates.Scanned(true, AGE, "wss", 0x10200),
                List.of());

        assertThat(read(WHOLE)).isEqualTo(expected);
        assertThat(expected.encode().bytes()).isEqualTo(Bytes.fromHex(WHOLE));
    }

    @Test
    void findsTheUpdatesFlagWithOrWithoutAServerName() {
        SecurityUpdates expected = new SecurityUpdates.Scanned(true, AGE, "", 0x10200);
        String before = HEAD + FIREWALL + MIDDLE + UPDATES;

        assertThat(read(before + FLAG).securityUpdates()).isEqualTo(expected);
        assertThat(read(before + "0007 0005 00013780 00 " + FLAG).securityUpdates())
                .isEqualTo(expected);
    }

    @Test
    void neverTakesAShortServerNameForTheUpdatesFlag() {
        assertThat(read(HEAD + FIREWALL + MIDDLE + UPDATES + "0007 0008 00013780 77737300")
                        .securityUpdates())
                .isInstanceOf(SecurityUpdates.Incomplete.class);
    }

    @Test
    void setsAsideAttributesThatItDoesNotKnow() {
        WshStatement statement = read(HEAD + "0099 0001 ab " + FIREWALL + MIDDLE + UPDATES + FLAG + " 0008 0001 09");

        assertThat(statement.unknown())
                .containsExactly(
                        new SohAttribute.Unknown(0x99, Bytes.fromHex("ab")), new SohAttribute.HealthClassId(9));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                                                  | 32 | expected health class 0 (firewall)
                    0008 0001 01                                  | 32 | expected health class 0 (firewall)
                    0008 0001 00 0008 0001 01                     | 37 | expected a product name or an error code
                    0008 0001 00 000b 0004 00000007               | 37 | firewall status 0x00000007 has no product name
                    0008 0001 00 000a 0002 0000                   | 43 | found the end of the entry
                    0008 0001 00 000a 0002 0000 000b 0001 07      | 43 | a status has 1 bytes, not 4
                    0008 0001 00 000a 0040 0000                   | 39 | claims 64 bytes but 2 remain
                    """)
    void namesTheOffsetWhereTheStepsWouldAbandonIt(String rest, int offset, String cause) {
        assertThatThrownBy(() -> read(HEAD + (rest == null ? "" : rest)))
                .isInstanceOfSatisfying(MalformedException.class, e -> {
                    assertThat(e.offset()).isEqualTo(offset);
                    assertThat(e.reason()).contains(cause);
                });
    }

    @Test
    void refusesAClassThatComesTwice() {
        assertThatThrownBy(() -> read(WHOLE + FIREWALL)).hasMessageContaining("health class 0 is out of order");
    }

    @Test
    void readsAndWritesAResponse() {
        Bytes bytes = Bytes.fromHex("0002 0004 00013780 0008 0001 00 0004 0004 c0ff0002 000e 0001 02"
                + " 0008 0001 04 0004 0008 c0ff0007 00000200");
        WshResponse response = new WshResponse(List.of(
                new ClassAnswer(HealthClass.FIREWALL, List.of(0xC0FF0002), true),
                ClassAnswer.of(HealthClass.SECURITY_UPDATES, 0xC0FF0007, 0x200)));

        assertThat(WshResponse.decode(ReportEntry.split(bytes, 0).get(0))).isEqualTo(response);
        assertThat(response.encode().bytes()).isEqualTo(bytes);
        assertThat(response.answers().get(1).remedy())
                .isEqualTo("Check for updates and install the security updates rated important or above.");
    }

    private static WshStatement read(String hex) {
        return WshStatement.decode(ReportEntry.split(Bytes.fromHex(hex), 0).get(0));
    }
}
