package io.muster.core.internal.version;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionOrderTest {

    @ParameterizedTest
    @CsvSource({
        "debian-versions.txt, DPKG, 30",
        "debian-versions-generated.txt, DPKG, 14442",
        "redhat-versions.txt, RPM, 165"
    })
    void agreesWithThePackageManagers(String file, VersionOrder order, int comparisons) throws IOException {
        List<String> lines = Files.readAllLines(Outside.shared("samples/versions/" + file)).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();

        assertThat(lines).hasSize(comparisons);
        assertThat(lines.stream().filter(line -> !holds(order, line))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "DPKG, 1.9 < 1.10",
        "DPKG, 1.0~rc1 < 1.0",
        "DPKG, 1.0 < 1.0+b1",
        "DPKG, 9.9 < 1:0.1",
        "DPKG, 1.0 = 0:1.00-0",
        "DPKG, 1.0a < 1.0+",
        "DPKG, 1.99999999999999999999 < 1.100000000000000000000",
        "DPKG, 1.0.a > 1.0.1",
        "RPM, 1.0.a < 1.0.1",
        "RPM, 1.0^git1 > 1.0",
        "RPM, 1.0^git1 < 1.0.1",
        "RPM, 1_0 = 1.0",
        "RPM, 8.7p1-38.el9 < 8.7p1-38.el9_4.1",
        "APK, 1.2_rc1 < 1.2",
        "APK, 1.2_alpha2 < 1.2_beta1",
        "APK, 1.2-r9 < 1.2-r10",
        "APK, 9.3-r5 < 9.3_p2-r0",
        "APK, 1.1.1t-r0 < 1.1.1u-r0",
        "APK, 1.02 < 1.1",
        "APK, 1.2 < 1.2-r0",
        "APK, 1.2_p < 1.2_p0",
        "APK, 1.2_rc5 < 1.2_rc_p1",
        "APK, 1.2-r5 < 1.2~ab12-r0",
        "APK, 1.2~10f < 1.2~9a",
        "APK, 1.2~ff < 1.2_p1",
        "APK, 1.2_p1 < 1.2.1"
    })
    void ordersTheHardCases(VersionOrder order, String comparison) {
        assertThat(holds(order, comparison)).isTrue();
    }

    @Property(tries = 3000, seed = "1")
    void isATotalOrderOverAnyText(
            @ForAll VersionOrder order,
            @ForAll @Chars({'0', '1', 'a', 'r', 'p', '.', '-', '~', '^', ':', '_'}) @StringLength(max = 5) String a,
            @ForAll @Chars({'0', '1', 'a', 'r', 'p', '.', '-', '~', '^', ':', '_'}) @StringLength(max = 5) String b,
            @ForAll @Chars({'0', '1', 'a', 'r', 'p', '.', '-', '~', '^', ':', '_'}) @StringLength(max = 5) String c) {
        assertThat(order.compare(a, b)).isEqualTo(-order.compare(b, a));
        if (order.compare(a, b) <= 0 && order.compare(b, c) <= 0) {
            assertThat(order.compare(a, c)).isNotPositive();
        }
    }

    @Test
    void comparesVersionsOfAMillionCharacters() {
        String stem = "1.".repeat(500_000);
        for (VersionOrder order : VersionOrder.values()) {
            assertThat(order.compare(stem + "1", stem + "2")).isNegative();
        }
    }

    private static boolean holds(VersionOrder order, String comparison) {
        String[] parts = comparison.strip().split(" +");
        int expected = "<=>".indexOf(parts[1]) - 1;
        return order.compare(parts[0], parts[2]) == expected && order.compare(parts[2], parts[0]) == -expected;
    }
}
