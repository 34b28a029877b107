package io.muster.protocol.tag;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class NfcTest {
    private static final String ABOVE = "\u0301";
    private static final String BELOW = "\u0316";

    @Test
    void thirtyCombiningMarksAreNormalizedAndThirtyOneAreNot() {
        assertThat(Nfc.of("a" + ABOVE + BELOW.repeat(29))).isEqualTo("\u00e1" + BELOW.repeat(29));
        assertThat(Nfc.of("a" + ABOVE + BELOW.repeat(30))).isEqualTo("a" + ABOVE + BELOW.repeat(30));
    }

    @Test
    void marksOnDifferentLettersAreNoRun() {
        assertThat(Nfc.of(("a" + ABOVE).repeat(40))).isEqualTo("\u00e1".repeat(40));
    }

    @Test
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aNameOfMarksInTheWrongOrderTakesNoLongerThanAnyOther() {
        String name = "a" + ABOVE.repeat(200_000) + BELOW.repeat(200_000);
        byte[] xml = ("<SoftwareIdentity name='" + name + "'/>").getBytes(UTF_8);

        assertThat(((Tag) Tags.read(xml)).name()).isEqualTo(name);
        assertThat(Tags.toNetworkUnicode(xml)).isEqualTo(xml);
        assertThat(new PackageTag("deb", name, "1", "all", "", "", "", "").softwareId())
                .isEqualTo("muster__deb_" + name + "_1_all");
    }
}
