package io.muster.core.internal.advisory;

import static io.muster.core.internal.advisory.Systems.feed;
import static io.muster.core.internal.advisory.Systems.match;
import static io.muster.core.internal.advisory.Systems.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BuildMatcherTest {
    private static final String CVE_1 = " 'upstream': ['CVE-2024-1']";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Debian 12    | nginx 1.22.1-9                             | D-NGINX
            Debian 12    | nginx 1.22.1-9+deb12u2                     | clean
            Debian 12    | nginx 1.26.2-1~bookworm                    | doubt
            Debian 12    | nginx 1.26.0-3                             | doubt
            Debian 12    | nginx 1.26.3-3+deb13u1                     | doubt
            Debian 12    | nginx 1.22.1-9+deb12u2 ?vendor=Acme%20Ltd  | doubt
            Debian 12    | nginx 1.26.0-1~bpo12+1                     | doubt
            Debian 12    | curl 8.7.1-1~bpo12+1                       | D-CURL13
            Debian 12    | curl 8.9.0-1~bpo12+2                       | clean
            Debian 12    | curl 7.88.1-10+deb12u4                     | clean
            Debian 12    | curl 5:7.0-1+deb12u1                       | doubt
            Debian 12    | grub-efi-amd64-signed 1+2.06+13            | D-GRUB
            Debian 12    | grub-efi-amd64-signed 1+2.06+13+deb12u1    | clean
            Debian 12    | shim-signed 1.39+15.7-1 shim-signed 1.39   | D-SHIM
            Ubuntu 20.04 | libssl1.1 1.1.1f-1ubuntu2.fips.7 openssl   | U-FIPS
            Ubuntu 20.04 | libssl1.1 1.1.1f-1ubuntu2.fips.17 openssl  | clean
            Ubuntu 20.04 | libssl1.1 1.1.1f-1ubuntu2.17 openssl       | clean
            Ubuntu 20.04 | libssl1.1 1.1.1f-1ubuntu2.16 openssl       | U-SSL
            Ubuntu 20.04 | libssl1.1 1.1.1w-1+ubuntu20.04.1+deb.sury.org+1 openssl | doubt
            Ubuntu 20.04 | libgcrypt20 1.8.5-5ubuntu1.fips.1.7        | doubt
            Ubuntu 20.04 | libgcrypt20 1.9.4-3ubuntu3~ppa1            | doubt
            Ubuntu 20.04 | libgcrypt20 1.9.4-3ubuntu3~bpo20.04.1      | doubt
            """)
    void aDebIsComparedOnlyWithItsOwnVersionLine(String system, String packages, String expected) {
        AdvisoryIndex feed = feed(
                "D-NGINX Debian:12 nginx 1.22.1-9+deb12u1",
                "D-CURL Debian:12 curl 7.88.1-10+deb12u4",
                "D-CURL13 Debian:13 curl 8.9.0-1",
                "D-GRUB Debian:12 grub2 2.06-13+deb12u1",
                "D-SHIM Debian:12 shim 15.8-1~deb12u1",
                "U-SSL Ubuntu:20.04:LTS openssl 1.1.1f-1ubuntu2.17",
                "U-FIPS Ubuntu:Pro:FIPS-updates:20.04:LTS openssl 1.1.1f-1ubuntu2.fips.17",
                "U-FROZEN Ubuntu:Pro:FIPS:20.04:LTS openssl -",
                "U-GCRYPT Ubuntu:20.04:LTS libgcrypt20 1.8.5-5ubuntu1.1");

        assertThat(outcome(match(feed, system, null, packages))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Rocky Linux 9.4 | mod_ssl 1:2.4.57-8.el9 httpd                        | R-HTTPD
            Rocky Linux 9.4 | mod_ssl 1:2.4.57-11.el9_4.1 httpd                   | clean
            Rocky Linux 9.4 | httpd 2.4.57-8.el9, mod_ssl 1:2.4.57-8.el9 httpd    | R-HTTPD
            Rocky Linux 9.4 | bind 32:9.16.23-1.el9                               | R-BIND
            Rocky Linux 9.4 | bind-libs 32:9.16.23-1.el9 bind                     | R-BIND
            Rocky Linux 9.4 | bind 32:9.16.23-18.el9_4.6                          | clean
            Rocky Linux 9.4 | bind 33:9.16.20-1.el9                               | doubt
            Rocky Linux 9.4 | httpd 2.4.57-11.el9_4.1.rocky.0.1                   | clean
            Rocky Linux 9.4 | httpd 2.4.62-1.el9 ?vendor=Rocky%20Enterprise       | clean
            Rocky Linux 9.4 | httpd 2.4.62-1.el9 ?vendor=Remi                     | doubt
            Rocky Linux 9.4 | httpd 2.4.62-1.el9.remi                             | doubt
            Rocky Linux 9.4 | httpd 2.4.62-1.fc40                                 | doubt
            Rocky Linux 9.4 | httpd 2.4.37-1.el8                                  | R-HTTPD doubt
            AlmaLinux 9.4   | podman 9:4.0.0-1.el9                                | doubt
            AlmaLinux 9.4   | podman 5:5.2.2-1.el9                                | clean
            AlmaLinux 9.4   | podman 2:5.0.0-1.el9                                | A-PODMAN
            AlmaLinux 9.4   | podman-extra 4:4.9.4-1.el9 podman                   | A-PODMAN
            AlmaLinux 9.4   | tzdata 2021e-1.el9                                  | clean
            AlmaLinux 9.4   | krb5 1.18-22.el9                                    | clean
            AlmaLinux 9.4   | krb5 1.18-21.el9                                    | ALSA-1:3
            AlmaLinux 9.4   | flatpak 1.8-1.el9                                   | ALEA-1:2
            """)
    void anRpmIsComparedOnlyWithItsOwnEpochAndVendor(String system, String packages, String expected) {
        AdvisoryIndex feed = feed(
                "R-HTTPD Rocky_Linux:9 httpd 0:2.4.57-11.el9_4.1",
                "R-BIND Rocky_Linux:9 bind 2:9.16.23-18.el9_4.6",
                "A-PODMAN AlmaLinux:9 podman 4:4.9.4-16.el9_4",
                "ALBA-1:1 AlmaLinux:9 tzdata 2022a-1.el9",
                "ALSA-1:3 AlmaLinux:9 krb5 1.18-22.el9" + CVE_1,
                "ALEA-1:4 AlmaLinux:9 krb5 1.18-25.el9" + CVE_1,
                "ALEA-1:2 AlmaLinux:9 flatpak 1.9-1.el9" + CVE_1);

        assertThat(outcome(match(feed, system, null, packages))).isEqualTo(expected);
    }

    @Test
    void namesTheFixWithTheEpochThatRockyCut() {
        assertThat(match(feed("R-1 Rocky_Linux:9 bind 2:9.16-18.el9"), "Rocky Linux 9", null, "bind 32:9.16-1.el9")
                        .vulnerabilities())
                .extracting(Vulnerability::comparison, Vulnerability::fixedVersion)
                .containsExactly(tuple("32:9.16-1.el9 < 32:9.16-18.el9", "32:9.16-18.el9"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgresql 15.10-1.module_el9.5.0+126+03d48c9f ?rpmmod=postgresql%3A15 | clean
            postgresql 15.8-1.module_el9.4.0+100+03d48c9f ?rpmmod=postgresql%3A15  | PG-15
            postgresql 15.8-1.module_el9.4.0+100+03d48c9f                          | PG-15
            postgresql 16.4-1.module_el9.4.0+100+03d48c9f ?rpmmod=postgresql:16    | PG-16 PG-UNNAMED
            postgresql 13.18-1.el9_5                                               | clean
            postgresql 13.16-1.el9_4                                               | PG-13
            pgaudit 1.7.0-1.module_el9.5.0+126+03d48c9f ?rpmmod=postgresql:15      | clean
            php 8.1.32-1.module_el9.5.0+156+9f1cd3fd ?rpmmod=php:8.1               | clean
            php 8.1.32-1.module_el9.5.0+156+9f1cd3fd                               | clean
            podman 4.4.1-1.module+el9.2.0+1+aa ?rpmmod=container-tools:rolling     | TOOLS TOOLS-2
            podman 4.4.1-1.module+el9.2.0+1+aa                                     | TOOLS TOOLS-2
            podman 4.0.2-1.module+el9.2.0+1+aa ?rpmmod=container-tools:4.0         | clean
            """)
    void aModuleStreamMatchesOnlyItsOwnFixes(String packages, String expected) {
        AdvisoryIndex feed = feed(
                "PG-13 AlmaLinux:9 postgresql 13.18-1.el9_5 'summary': 'Important: postgresql update'",
                "PG-15 AlmaLinux:9 postgresql 15.10-1.module_el9.5.0+126+03d48c9f 'summary': 'postgresql:15 update'",
                "PG-16 AlmaLinux:9 postgresql 16.6-1.module_el9.5.0+128+1095dce2 'summary': 'postgresql:16 update'",
                "PG-UNNAMED AlmaLinux:9 postgresql 16.8-1.module_el9.5.0+130+1095dce2",
                "AUDIT AlmaLinux:9 pgaudit 16.0-1.module_el9.5.0+128+1095dce2 'summary': 'postgresql:16 update'",
                "PHP AlmaLinux:9 php 8.2.28-1.module_el9.5.0+160+9f1cd3fd 'summary': 'Low: php:8.2 update'",
                "TOOLS-2 AlmaLinux:9 podman 4.9.4-3.module+el9.4.0+3+cc",
                "TOOLS AlmaLinux:9 podman 4.9.4-1.module+el9.4.0+2+bb 'summary': 'container-tools:rolling update'");

        assertThat(outcome(match(feed, "AlmaLinux 9.5", null, packages))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            9.4 | 3.0.7-28.el9_4.1 | clean |                  |
            9.4 | 3.0.7-28.el9_4   | MAIN  | 3.2.2-6.el9_5.1  |
            9.4 | 3.2.2-6.el9_5    | MAIN  | 3.2.2-6.el9_5.1  |
            9.5 | 3.0.7-28.el9_4.1 | clean |                  |
            9.0 | 3.0.1-49.el9_0   | clean |                  |
            9.0 | 3.0.1-47.el9_0   | E4S   | 3.0.1-49.el9_0   | Red Hat E4S, AUS, TUS or long-life EUS
            7.9 | 1.0.2k-26.el7_9  | ELS   | 1.0.2k-27.el7_9  | Red Hat ELS
            7.9 | 1.0.2k-27.el7_9  | clean |                  |
            """)
    void aFixOfExtendedSupportCounts(String release, String version, String expected, String fix, String paid) {
        AdvisoryIndex feed = feed(
                "MAIN Red_Hat:enterprise_linux:9::baseos openssl 3.2.2-6.el9_5.1" + CVE_1,
                "EUS Red_Hat:rhel_eus:9.4::baseos openssl 3.0.7-28.el9_4.1" + CVE_1,
                "E4S Red_Hat:rhel_e4s:9.0::baseos openssl 3.0.1-49.el9_0" + CVE_1,
                "EARLIER Red_Hat:rhel_e4s:9.0::baseos openssl 3.0.1-46.el9_0",
                "ELS Red_Hat:rhel_els:7 openssl 1.0.2k-27.el7_9" + CVE_1);

        Exposure exposure = match(feed, "Red Hat Enterprise Linux " + release, null, "openssl " + version);

        assertThat(outcome(exposure)).isEqualTo(expected);
        assertThat(exposure.vulnerabilities())
                .extracting(Vulnerability::fixedVersion, Vulnerability::subscription)
                .isEqualTo(fix == null ? List.of() : List.of(tuple(fix, paid)));
    }

    @Test
    void aBuildOfExtendedSupportIsToldOfItsOwnChannelsFixThoughAFreeOneExists() {
        AdvisoryIndex feed = feed(
                "MAIN Red_Hat:enterprise_linux:9 a 2-1.el9_5" + CVE_1,
                "EUS Red_Hat:rhel_eus:9.4 a 1-3.el9_4" + CVE_1,
                "EARLIER Red_Hat:rhel_eus:9.4 a 1-2.el9_4");

        assertThat(match(feed, "Red Hat 9.4", null, "a 1-2.el9_4").vulnerabilities())
                .extracting(Vulnerability::fixedVersion, Vulnerability::subscription, Vulnerability::hasFreeFix)
                .containsExactly(tuple("1-3.el9_4", "Red Hat EUS", true));
    }

    @Test
    void extendedSupportLeavesTheCvesThatItDidNotFix() {
        AdvisoryIndex feed = feed(
                "MAIN Red_Hat:enterprise_linux:9 a 2-1.el9_5 'upstream': ['CVE-2024-1', 'CVE-2024-2']",
                "EUS Red_Hat:rhel_eus:9.4 a 1-2.el9_4" + CVE_1);

        assertThat(match(feed, "Red Hat 9.4", null, "a 1-2.el9_4").vulnerabilities())
                .extracting(Vulnerability::aliases)
                .containsExactly(List.of("CVE-2024-2"));
    }

    @Test
    void eachCveIsInOneFindingWithAllItsIds() {
        AdvisoryIndex feed = feed(
                "DEBIAN-CVE-2024-1 Debian:12 a 2 'database_specific': {'severity': 'low'}",
                "DEBIAN-CVE-2024-2 Debian:12 a - 'database_specific': {'severity': 'high'}",
                "DEBIAN-CVE-2024-4 Debian:12 a 0.5",
                "UBUNTU-CVE-2024-3 Ubuntu:22.04:LTS a 9 'severity': [{'type': 'Ubuntu', 'score': 'low'}]",
                "DSA-1-1 Debian:12 a 2 'upstream': ['CVE-2024-1', 'CVE-2024-2', 'CVE-2024-3', 'CVE-2024-4']",
                "DSA-1-2 Debian:12 a 3" + CVE_1);

        assertThat(match(feed, "Debian 12", null, "a 1").worstFirst())
                .extracting(
                        found -> found.advisory().getId(),
                        Vulnerability::aliases,
                        found -> found.rating().word(),
                        Vulnerability::fixedVersion)
                .containsExactly(
                        tuple("DEBIAN-CVE-2024-2", List.of("CVE-2024-2", "DSA-1-1"), "high", "2"),
                        tuple("DEBIAN-CVE-2024-1", List.of("CVE-2024-1", "DSA-1-1", "DSA-1-2"), "low", "3"),
                        tuple("DSA-1-1", List.of("CVE-2024-3"), "unrated", "2"));
    }

    @Test
    void thePackagesOfOneSourceShareAFindingWhereTheFeedListsEach() {
        String both = Osv.record("A-1", "AlmaLinux:9", "openssl", Osv.fixedIn("2-1.el9"), "")
                .replaceFirst("(?s)(\\{\"package.*)]}\\s*$", "$1, $1]}")
                .replaceFirst("\"openssl\"", "\"openssl-libs\"");

        assertThat(match(Osv.index(both), "AlmaLinux 9", null, "openssl-libs 1-1.el9 openssl, openssl 1-1.el9")
                        .vulnerabilities())
                .extracting(
                        Vulnerability::packageName, found -> found.software().size())
                .containsExactly(tuple("openssl", 2));
    }
}
