package io.muster.core.internal.advisory;

import static io.muster.core.internal.advisory.Systems.feed;
import static io.muster.core.internal.advisory.Systems.match;
import static io.muster.core.internal.advisory.Systems.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.core.internal.advisory.Exposure.Coverage;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoverageTest {
    private static final Software CURL = Osv.built("deb", "curl", "2", "curl", "2");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Debian                          | 12     | 2024-03-31T00:00:00Z | FULL | Every package was checked
            Debian                          | 12     | 2024-03-31T00:00:01Z | NONE | out of date: the newest was published on 2024-01-01. Import
            Debian                          | 12     | 2023-12-01T00:00:00Z | NONE | dated in the future
            Debian                          | 10     | 2024-07-01T00:00:00Z | NONE | Support for Debian 10 ended on 2024-06-30
            Debian                          | 8      | 2024-01-08T00:00:00Z | NONE | Support for Debian 8 has ended
            Debian                          | 99     | 2024-01-08T00:00:00Z | NONE | No advisories for Debian 99
            Debian GNU/Linux                | ''     | 2024-01-08T00:00:00Z | NONE | only resembles a release of Debian
            Ubuntu                          | 18.04  | 2024-01-08T00:00:00Z | NONE | no advisories of its extended support
            Ubuntu                          | 22.10  | 2024-01-08T00:00:00Z | NONE | ended on 2023-07-20
            Ubuntu Core                     | 22.04  | 2024-01-08T00:00:00Z | NONE | only resembles
            Red Hat Enterprise Linux CoreOS | 9.6    | 2024-01-08T00:00:00Z | NONE | only resembles
            AlmaLinux Kitten                | 10     | 2024-01-08T00:00:00Z | NONE | only resembles
            openSUSE Leap Micro             | 15.5   | 2024-01-08T00:00:00Z | NONE | only resembles
            Alpine Linux                    | 3.20.0_alpha20240329 | 2024-01-08T00:00:00Z | NONE | only resembles
            Red Hat Enterprise Linux        | 9.4    | 2024-01-08T00:00:00Z | NONE | No advisories for Red Hat 9 have
            """)
    void aSystemThatItsFeedDoesNotFollowIsDoubt(
            String os, String version, Instant now, Coverage coverage, String words) {
        AdvisoryIndex feed = feed(
                "A Debian:12 curl 2",
                "B Debian:10 curl 2",
                "C Ubuntu:18.04:LTS curl 2",
                "D Red_Hat:rhel_eus:9.4 curl 2");

        Exposure exposure = new InventoryMatcher(feed, now).match(new Platform(os, version), null, List.of(CURL));

        assertThat(tuple(exposure.coverage(), exposure.doubt() == null))
                .isEqualTo(tuple(coverage, coverage == Coverage.FULL));
        assertThat(exposure.explanation()).contains(words);
    }

    @Test
    void extendedSupportKeepsAReleaseCoveredAndAnEndedOneKeepsItsFindings() {
        AdvisoryIndex feed = feed("PRO Ubuntu:Pro:18.04:LTS curl 2", "OLD Debian:9 curl 2");

        assertThat(outcome(match(feed, "Ubuntu 18.04", null, "curl 2"))).isEqualTo("clean");
        assertThat(outcome(match(feed, "Debian 9", null, "curl 1"))).isEqualTo("OLD doubt");
    }

    @Test
    void tellsWhenCoverageEnds() {
        AdvisoryIndex feed = feed("A Debian:12 curl 2");
        Instant old = Instant.parse("2024-03-31T00:00:00Z");
        Instant ended = Instant.parse("2024-07-01T00:00:00Z");

        assertThat(feed.coverageEnds(old, old.plusSeconds(1))).isTrue();
        assertThat(feed.coverageEnds(old.minusSeconds(1), old)).isFalse();
        assertThat(feed.coverageEnds(old.plusSeconds(1), old.plusSeconds(2))).isFalse();
        assertThat(feed.coverageEnds(ended.minusSeconds(1), ended)).isTrue();
    }

    @Test
    void countsAndListsWhatNoFeedSpeaksOfWithoutDoubt() {
        Software vendors = Software.newBuilder(Osv.built("deb", "acme", "1", "acme", "1"))
                .setPurl("pkg:deb/debian/acme@1?vendor=Acme%2C%20Inc.")
                .build();
        List<Software> software =
                List.of(CURL, vendors, Osv.tagged("Backup", "3"), Osv.built("deb", "sl", "5", "sl", "5"));

        Exposure exposure = Osv.match(feed("A Debian:12 curl 2"), new Platform("Debian", "12"), software);

        assertThat(exposure.doubt()).isNull();
        assertThat(exposure.coverage()).isEqualTo(Coverage.PARTIAL);
        assertThat(exposure.explanation())
                .isEqualTo(
                        "Checked 1 of 4 packages against the advisories for Debian 12. No feed speaks of 2 from other"
                                + " vendors: Backup 3, acme 1. No advisory names 1 of the 4.");
        assertThat(exposure.unchecked())
                .extracting(Exposure.Unchecked::name, each -> each.gap().reason())
                .containsExactly(
                        tuple("acme", "it was built by Acme, Inc."),
                        tuple("Backup", "it is not one of the system's packages"),
                        tuple("sl", "no advisory names it"));
    }

    @Test
    void aHugeVersionIsDoubtAndIsQuotedInShort() {
        Exposure exposure =
                match(feed("A AlmaLinux:9 a 2-1.el9"), "AlmaLinux 9", null, "a 1-1" + ".module_el9".repeat(100_000));

        assertThat(outcome(exposure)).isEqualTo("doubt");
        assertThat(exposure.explanation()).contains("more than 1000 characters").hasSizeLessThan(500);
    }

    @Test
    void aDerivativeIsKnownByTheIdInItsPackages() {
        Software popOs = Software.newBuilder(CURL).setPurl("pkg:deb/pop/curl@2").build();

        assertThat(Osv.match(feed("A Ubuntu:22.04:LTS curl 2"), new Platform("Ubuntu", "22.04"), List.of(popOs))
                        .explanation())
                .contains("only resembles a release of Ubuntu");
    }

    @Test
    void anInventoryWithoutPackagesIsDoubt() {
        AdvisoryIndex feed = feed("A AlmaLinux:9 curl 2");

        for (List<Software> software :
                List.of(List.<Software>of(), List.of(Osv.tagged("AlmaLinux", "9")), List.of(CURL))) {
            assertThat(Osv.match(feed, new Platform("AlmaLinux", "9.4"), software)
                            .explanation())
                    .startsWith("The inventory holds no package of AlmaLinux 9.");
        }
    }
}
