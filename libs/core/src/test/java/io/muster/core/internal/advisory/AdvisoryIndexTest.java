package io.muster.core.internal.advisory;

import static io.muster.core.internal.advisory.Osv.built;
import static io.muster.core.internal.advisory.Osv.fixedIn;
import static io.muster.core.internal.advisory.Osv.tagged;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.core.internal.advisory.Exposure.Coverage;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdvisoryIndexTest {
    private static final Platform BOOKWORM = new Platform("Debian GNU/Linux", "12");

    @ParameterizedTest
    @CsvSource(textBlock = """
            Debian GNU/Linux, 12, deb, perl-base, 5.36.0-7, perl, 5.36.0-7, CVE-2023-31484
            Debian GNU/Linux, 11, deb, perl-base, 5.32.1-4+deb11u4, perl, 5.32.1-4+deb11u4,
            Debian GNU/Linux, 12, deb, bsdutils, 1:2.38.1-5+b1, util-linux, 2.38.1-5, DSA-5650-1
            Debian GNU/Linux, 12, deb, bsdutils, 1:2.38.1-5+deb12u1, util-linux, 2.38.1-5+deb12u1,
            Debian GNU/Linux, 12, deb, less, 590-2, less, 590-2, DSA-5679-1
            Debian GNU/Linux, 11, deb, less, 551-2+deb11u2, less, 551-2+deb11u2,
            Alpine Linux, 3.18.4, apk, openssh-server, 9.3_p2-r1, openssh, 9.3_p2-r1, CVE-2024-6387
            Alpine Linux, 3.18.4, apk, openssh-server, 9.3_p2-r2, openssh, 9.3_p2-r2,
            AlmaLinux, 9.4, rpm, openssh-server, 8.7p1-38.el9, openssh, 8.7p1-38.el9, ALSA-2024:4312
            AlmaLinux, 9.4, rpm, openssh-server, 8.7p1-38.el9_4.1, openssh, 8.7p1-38.el9_4.1,
            AlmaLinux, 8.9, rpm, openssh-server, 8.0p1-19.el8, openssh, 8.0p1-19.el8,
            AlmaLinux, 9.3, rpm, openssl-libs, 1:3.0.7-24.el9, openssl, 1:3.0.7-24.el9, ALSA-2024:0310
            AlmaLinux, 9.3, rpm, openssl-libs, 1:3.0.7-25.el9_3, openssl, 3.0.7-25.el9_3,
            Rocky Linux, 9.4, rpm, java-11-openjdk-headless, 1:11.0.24.0.8-2.el9, java-11-openjdk, 11.0.24.0.8-2.el9, RLSA-2024:8121
            Rocky Linux, 9.4, rpm, java-11-openjdk-headless, 1:11.0.25.0.9-2.el9, java-11-openjdk, 11.0.25.0.9-2.el9,
            Red Hat Enterprise Linux, 9.2, rpm, podman, 2:4.4.1-3.el9, podman, 2:4.4.1-3.el9, RHSA-2024:8709
            Red Hat Enterprise Linux, 9.4, rpm, podman, 2:4.4.1-3.el9, podman, 2:4.4.1-3.el9,
            """)
    void matchesRealAdvisoriesByReleaseAndSource(
            String os,
            String release,
            String type,
            String name,
            String version,
            String source,
            String sourceVersion,
            String found)
            throws IOException {
        Exposure exposure = Osv.match(
                samples(), new Platform(os, release), List.of(built(type, name, version, source, sourceVersion)));

        assertThat(exposure.vulnerabilities())
                .extracting(each -> each.advisory().getId())
                .isEqualTo(found == null ? List.of() : List.of(found));
    }

    @Test
    void showsTheComparisonTheFixAndTheRatingOfTheCve() throws IOException {
        String old = "1:9.2p1-2+deb12u2";
        Exposure exposure = Osv.match(
                samples(),
                BOOKWORM,
                List.of(
                        built("deb", "openssh-server", old, "openssh", old),
                        built("deb", "openssh-client", old, "openssh", old),
                        built("deb", "apt", "2.6.1", "apt", "2.6.1")));

        assertThat(exposure.worstFirst().get(0).aliases()).containsExactly("DSA-5724-1");
        assertThat(exposure.worstFirst())
                .extracting(
                        each -> each.advisory().getId(),
                        each -> each.rating().word(),
                        Vulnerability::comparison,
                        Vulnerability::fixedVersion,
                        each -> each.software().size())
                .containsExactly(
                        tuple("CVE-2024-6387", "high", old + " < 1:9.2p1-2+deb12u3", "1:9.2p1-2+deb12u3", 2),
                        tuple("CVE-2011-3374", "negligible", "2.6.1, as every version is affected", null, 1));
    }

    @ParameterizedTest
    @CsvSource({"Ubuntu:22.04:LTS, 1", "Ubuntu:Pro:22.04:LTS, 1", "Ubuntu:24.04:LTS, 0", "Ubuntu:Pro:FIPS:22.04:LTS, 0"
    })
    void matchesUbuntuByItsRelease(String ecosystem, int found) {
        AdvisoryIndex index = Osv.index(Osv.record("USN-1-1", ecosystem, "curl", fixedIn("7.81.0-1ubuntu1.14"), ""));
        Software library = built("deb", "libcurl4", "7.81.0-1ubuntu1.9", "curl", "7.81.0-1ubuntu1.9");

        assertThat(Osv.match(index, new Platform("Ubuntu", "22.04"), List.of(library))
                        .vulnerabilities())
                .hasSize(found);
    }

    @ParameterizedTest
    @CsvSource({
        "openSUSE:Leap 15.5, openSUSE Leap, 15.5, 1",
        "openSUSE:Leap 15.6, openSUSE Leap, 15.5, 0",
        "Mageia:9, Mageia, 9, 1",
        "Mageia:8, Mageia, 9, 0"
    })
    void matchesOpenSuseAndMageiaInRpmsOrder(String ecosystem, String os, String release, int found) {
        AdvisoryIndex index = Osv.index(Osv.record("A-1", ecosystem, "curl", fixedIn("8.0.1-1"), ""));
        Software library = built("rpm", "libcurl4", "8.0.a-1", "curl", "8.0.a-1");

        assertThat(Osv.match(index, new Platform(os, release), List.of(library)).vulnerabilities())
                .hasSize(found);
    }

    @Test
    void saysThatCoverageIsPartialWhereTheSourceIsNotKnown() {
        AdvisoryIndex index = Osv.index(Osv.record("A-1", "Debian:12", "perl", fixedIn("6"), ""));

        Exposure exposure = Osv.match(index, BOOKWORM, List.of(tagged("perl", "5"), tagged("perl-base", "5")));

        assertThat(exposure.coverage()).isEqualTo(Coverage.PARTIAL);
        assertThat(exposure.explanation()).contains("partial", "not known for 2 of 2 packages");
        assertThat(exposure.vulnerabilities())
                .singleElement()
                .matches(found -> found.software().size() == 1);
    }

    @Test
    void aTagWithoutItsEpochIsNotTakenForEpochZero() {
        AdvisoryIndex index = Osv.index(Osv.record("A-1", "AlmaLinux:9", "openssl", fixedIn("1:3.0.7-25"), ""));
        Platform alma = new Platform("AlmaLinux", "9.3");

        assertThat(Osv.match(index, alma, List.of(tagged("openssl", "3.0.7-25")))
                        .vulnerabilities())
                .isEmpty();
        assertThat(Osv.match(index, alma, List.of(tagged("openssl", "3.0.7-24")))
                        .vulnerabilities())
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"'', '', has not said", "Debian, 13, No advisories for Debian 13", "Windows, 10, matches no advisories"
    })
    void coversNothingWithoutAdvisoriesForTheSystem(String os, String release, String explanation) {
        Exposure exposure = Osv.match(
                Osv.index(Osv.record("A-1", "Debian:12", "a", fixedIn("2"), "")),
                new Platform(os, release),
                List.of(tagged("a", "1")));

        assertThat(exposure.coverage()).isEqualTo(Coverage.NONE);
        assertThat(exposure.explanation()).contains(explanation);
    }

    @Test
    void forgetsWhatAReplacedOrRemovedAdvisorySaid() {
        AdvisoryIndex index = Osv.index(
                Osv.record("A-1", "Debian:12", "a", fixedIn("2"), ""),
                Osv.record("A-2", "Debian:12", "a", fixedIn("2"), ""));
        List<Software> software = List.of(tagged("a", "1"));
        assertThat(Osv.match(index, BOOKWORM, software).vulnerabilities()).hasSize(2);

        index.update(
                "A-1",
                Osv.read(Osv.record("A-1", "Debian:12", "a", fixedIn("1"), ""))
                        .records
                        .get(0)
                        .advisory());
        assertThat(Osv.match(index, BOOKWORM, software).vulnerabilities()).hasSize(1);

        index.update("A-2", null);
        assertThat(Osv.match(index, BOOKWORM, software).vulnerabilities()).isEmpty();
    }

    private static AdvisoryIndex samples() throws IOException {
        List<String> records = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Outside.shared("samples/osv"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                records.add(Files.readString(file));
            }
        }
        return Osv.index(records.toArray(String[]::new));
    }
}
