package io.muster.core.internal.version;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VersionRangeTest {
    private static final List<String> VERSIONS = List.of("0.9", "1.1", "1.2~rc1", "1.2", "1.10", "2", "1:0.1");

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1.10;                  1.10
            == 1.2;                1.2
            != 1.2;                0.9 1.1 1.2~rc1 1.10 2 1:0.1
            < 1.2;                 0.9 1.1 1.2~rc1
            << 1.2;                0.9 1.1 1.2~rc1
            <=1.2;                 0.9 1.1 1.2~rc1 1.2
            > 1.10;                2 1:0.1
            >= 1.2, < 2;           1.2 1.10
            >=1.2 <2;              1.2 1.10
            = 0.9 || > 1.2, <= 2;  0.9 1.10 2
            > 2, < 1;              ''
            """)
    void holdsTheVersionsThatItNames(String text, String expected) {
        VersionRange range = VersionRange.parse(text);
        NavigableMap<String, String> byVersion = new TreeMap<>(VersionOrder.DPKG);
        VERSIONS.forEach(version -> byVersion.put(version, version));
        List<String> visited = new ArrayList<>();

        range.visit(byVersion, VersionOrder.DPKG, visited::add);

        assertThat(String.join(" ", visited)).isEqualTo(expected);
        assertThat(VERSIONS.stream().filter(version -> range.contains(version, VersionOrder.DPKG)))
                .isEqualTo(visited);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ">=", "=> 1", "1.*", "^1.2", "~1.2", "1 2", ">= 1,", "1 ||", "1 | 2", "<> 1", "1 - 2"})
    void refusesWhatItWouldHaveToGuessAt(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> VersionRange.parse(text))
                .withMessageContaining("is not a version range");
    }
}
