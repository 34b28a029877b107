package io.muster.core.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {

    @ParameterizedTest
    @CsvSource(textBlock = """
            telnetd*,     telnetd,        true
            telnetd*,     inetutils-telnetd, false
            *telnetd,     inetutils-telnetd, true
            telnet,       telnetd,        false
            Telnet,       telnet,         false
            g++,          g++,            true
            python3.11,   python3x11,     false
            web-??,       web-01,         true
            web-??,       web-1,          false
            web-[0-4],    web-3,          true
            web-[!0-4],   web-3,          false
            a[]]b,        a]b,            true
            a[b,          a[b,            true
            a\\*,         a*,             true
            a\\*,         ab,             false
            C:\\x*,       C:\\xy,         true
            *__a/b*,      org__a/b/c,     true
            ?,            😀,             true
            *é*[α-ω],     café-λ,         true
            """)
    void matchesTheWholeText(String pattern, String text, boolean matches) {
        assertThat(Glob.of(pattern).matches(text)).isEqualTo(matches);
    }

    @Property(tries = 3000, seed = "1")
    void agreesWithARegularExpression(
            @ForAll @Chars({'a', 'b', '*', '?'}) @StringLength(max = 6) String pattern,
            @ForAll @Chars({'a', 'b'}) @StringLength(max = 7) String text) {
        Glob glob = Glob.of(pattern);

        assertThat(glob.matches(text))
                .isEqualTo(text.matches(pattern.replace("?", ".").replace("*", ".*")));
        if (glob.matches(text)) {
            assertThat(glob.keywords()).allMatch((Glob.BOUNDARY + text + Glob.BOUNDARY)::contains);
        }
    }

    @Test
    @Timeout(10)
    void manyStarsDoNotBacktrack() {
        Glob glob = Glob.of("*a".repeat(511) + "*b");

        assertThat(glob.matches("a".repeat(100_000))).isFalse();
        assertThat(glob.matches("a".repeat(511) + "b")).isTrue();
        assertThat(glob.matches("a".repeat(510) + "b")).isFalse();
    }

    @Test
    void refusesAPatternPastTheLimit() {
        assertThatIllegalArgumentException().isThrownBy(() -> Glob.of("a".repeat(Glob.MAX_LENGTH + 1)));
    }
}
