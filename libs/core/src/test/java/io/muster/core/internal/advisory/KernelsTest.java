package io.muster.core.internal.advisory;

import static io.muster.core.internal.advisory.Systems.feed;
import static io.muster.core.internal.advisory.Systems.match;
import static io.muster.core.internal.advisory.Systems.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.core.internal.version.Platform;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelsTest {
    private static final AdvisoryIndex FEED = feed(
            "D-12 Debian:12 linux 6.1.76-1",
            "D-13 Debian:13 linux 6.11.9-1",
            "D-11 Debian:11 linux 5.10.209-2",
            "D-61 Debian:11 linux-6.1 6.1.119-1~deb11u1",
            "D-BASE Debian:12 linux-base 4.10",
            "U-GA Ubuntu:22.04:LTS linux 5.15.0-101.111",
            "U-HWE Ubuntu:22.04:LTS linux-hwe-6.5 6.5.0-26.26~22.04.1",
            "U-AWS Ubuntu:22.04:LTS linux-aws 5.15.0-1056.61",
            "U-FIPS Ubuntu:Pro:FIPS-updates:22.04:LTS linux-fips 5.15.0-101.111+fips1",
            "A-CORE AlmaLinux:9 kernel-core 5.14.0-427.18.1.el9_4",
            "A-HEAD AlmaLinux:9 kernel-headers 5.14.0-427.18.1.el9_4",
            "H-9 Red_Hat:enterprise_linux:9 kernel 0:5.14.0-427.18.1.el9_4",
            "R-9 Rocky_Linux:9 kernel 0:5.14.0-362.8.1.el9_3",
            "R-CLOUD Rocky_Linux:9 kernel 0:5.14.0-362.18.1.el9_3.cloud",
            "S-1 openSUSE:Leap_15.6 kernel-default 6.4.0-150600.23.14.2",
            "P-1 Alpine:v3.19 busybox 1.36.1-r16");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Debian 12     | linux-image-6.1.0-9-amd64 6.1.27-1 linux-signed-amd64 6.1.27+1                | D-12
            Debian 12     | linux-image-6.1.0-9-cloud-arm64 6.1.27-1 linux-signed-arm64 6.1.27+1          | D-12
            Debian 12     | linux-image-6.1.0-18-amd64 6.1.76-1 linux-signed-amd64 6.1.76+1               | clean
            Debian 12     | linux-image-6.1.0-9-amd64-unsigned 6.1.27-1 linux                             | D-12
            Debian 12     | linux-image-amd64 6.1.27-1 linux-signed-amd64 6.1.27+1                        | D-12
            Debian 12     | linux-image-6.1.0-9-amd64 6.1.27-1 linux, linux-image-6.1.0-18-amd64 6.1.76-1 linux | D-12
            Debian 11     | linux-image-6.1.0-0.deb11.21-amd64 6.1.90-1~deb11u1 linux-signed-6.1-amd64 6.1.90+1~deb11u1 | D-61
            Debian 12     | linux-libc-dev 6.1.27-1 linux, linux-headers-6.1.0-9-amd64 6.1.27-1 linux, bpftool 7.1.0+6.1.27-1 linux 6.1.27-1 | clean
            Debian 12     | linux-image-6.1.0-9-amd64-dbg 6.1.27-1 linux                                  | clean
            Debian 12     | linux-base 4.9                                                                | D-BASE
            Debian 12     | linux-image-6.10.11+bpo-amd64 6.10.11-1~bpo12+1 linux-signed-amd64 6.10.11+1~bpo12+1 | D-13
            Debian 12     | linux-image-6.11.9+bpo-amd64 6.11.9-1~bpo12+1 linux                           | clean
            Debian 12     | linux-image-6.6.15-amd64 6.6.15-2 linux                                       | doubt
            Debian 12     | linux-image-6.9.0 6.9.0-1 linux-upstream                                      | doubt
            Debian 13     | linux-image-6.12.43+deb13-amd64 6.12.43-1 linux                               | clean
            Ubuntu 22.04  | linux-image-5.15.0-100-generic 5.15.0-100.110 linux-signed                    | U-GA
            Ubuntu 22.04  | linux-image-6.5.0-25-generic 6.5.0-25.25~22.04.1 linux-signed-hwe-6.5         | U-HWE
            Ubuntu 22.04  | linux-image-5.15.0-1055-aws 5.15.0-1055.60 linux-signed-aws                   | U-AWS
            Ubuntu 22.04  | linux-image-5.15.0-100-fips 5.15.0-100.110+fips1 linux-signed-fips            | U-FIPS
            Ubuntu 22.04  | linux-image-generic 5.15.0.100.97 linux-meta                                  | U-GA
            Ubuntu 22.04  | linux-image-generic 5.15.0.101.98 linux-meta                                  | clean
            Ubuntu 22.04  | linux-hwe-6.5-headers-6.5.0-25 6.5.0-25.25~22.04.1 linux-hwe-6.5              | clean
            Ubuntu 22.04  | linux-image-unsigned-6.9.0-060900-generic 6.9.0-060900.202405122134 linux     | doubt
            AlmaLinux 9.4 | kernel-core 5.14.0-427.13.1.el9_4 kernel                                      | A-CORE
            AlmaLinux 9.4 | kernel-headers 5.14.0-427.13.1.el9_4 kernel                                   | clean
            Red Hat 9.4   | kernel-core 5.14.0-427.13.1.el9_4 kernel                                      | H-9
            Rocky Linux 9 | kernel-core 5.14.0-362.8.1.el9_3 kernel, kernel-devel 5.14.0-70.el9 kernel    | clean
            Rocky Linux 9 | kernel-core 5.14.0-362.8.1.el9_3.cloud kernel                                 | R-CLOUD
            """)
    void everyInstalledKernelCountsWhereTheRunningOneIsNotKnown(String system, String packages, String expected) {
        assertThat(outcome(match(FEED, system, null, packages))).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Debian 12     | 6.1.0-18-amd64 | linux-image-6.1.0-9-amd64 6.1.27-1 linux, linux-image-6.1.0-18-amd64 6.1.76-1 linux | clean
            Debian 12     | 6.1.0-9-amd64  | linux-image-6.1.0-9-amd64 6.1.27-1 linux, linux-image-6.1.0-18-amd64 6.1.76-1 linux | D-12
            Debian 12     | 6.1.0-18-amd64 #1 SMP Debian 6.1.75-1 (2024-01-01) | linux-image-6.1.0-18-amd64 6.1.76-1 linux | D-12
            Debian 12     | 6.1.0-9-amd64 #1 SMP Debian 6.1.27-1 (2023-05-08)  | linux-image-6.1.0-18-amd64 6.1.76-1 linux | D-12
            Debian 12     | 6.1.0-9-amd64                       | linux-image-6.1.0-18-amd64 6.1.76-1 linux            | doubt
            Debian 12     | 6.1.0-9-amd64                       | linux-image-amd64 6.1.76-1 linux                     | doubt
            Debian 12     | 6.8.12-1-pve                        | linux-image-6.1.0-18-amd64 6.1.76-1 linux            | doubt
            Debian 12     | 6.1.0-9-amd64 #1 SMP Debian 6.1.27-1 (2023-05-08)    | bash 5.2-2                         | D-12
            Debian 12     | 5.10.0-9-amd64 #1 SMP Debian 5.10.70-1 (2021-09-30)  | bash 5.2-2                         | clean
            Debian 12     | 5.15.167.4-microsoft-standard-WSL2  | bash 5.2-2                                           | clean
            Ubuntu 22.04  | 5.15.0-100-generic | linux-image-5.15.0-101-generic 5.15.0-101.111 linux-signed            | U-GA
            Ubuntu 22.04  | 5.15.0-101-generic | linux-image-5.15.0-102-generic 5.15.0-102.112 linux-signed            | clean
            Ubuntu 22.04  | 6.5.0-25-generic   | linux-image-5.15.0-101-generic 5.15.0-101.111 linux-signed            | U-HWE
            Ubuntu 22.04  | 5.15.0-101-generic | linux-modules-5.15.0-100-generic 5.15.0-100.110 linux, linux-modules-5.15.0-101-generic 5.15.0-101.111 linux | clean
            Ubuntu 22.04  | 5.4.0-100-generic  | bash 5.1-6ubuntu1                                                     | clean
            AlmaLinux 9.4 | 5.14.0-427.18.1.el9_4.x86_64 | kernel-core 5.14.0-427.13.1.el9_4 kernel, kernel-core 5.14.0-427.18.1.el9_4 kernel | clean
            AlmaLinux 9.4 | 5.14.0-427.13.1.el9_4.aarch64+64k | kernel-core 5.14.0-427.18.1.el9_4 kernel               | A-CORE
            AlmaLinux 9.4 | 6.9.1-1.el9.elrepo.x86_64    | kernel-core 5.14.0-427.18.1.el9_4 kernel                    | doubt
            AlmaLinux 9.4 | 4.18.0-513.el8.x86_64        | bash 5.1.8-9.el9                                            | clean
            openSUSE Leap 15.6 | 6.4.0-150600.23.14-default | kernel-default 6.4.0-150600.23.7.3, kernel-default 6.4.0-150600.23.14.2 | clean
            openSUSE Leap 15.6 | 6.4.0-150600.23.7-default  | kernel-default 6.4.0-150600.23.14.2                      | S-1
            Alpine Linux 3.19.1 | 6.6.14-0-lts           | linux-lts 6.6.31-r0                                         | clean
            """)
    void theRunningKernelIsWhatIsJudged(String system, String uname, String packages, String expected) {
        assertThat(outcome(match(FEED, system, uname, packages))).isEqualTo(expected);
    }

    @Test
    void saysWhereARestartIsAllThatIsMissing() {
        String old = "linux-image-6.1.0-9-amd64 6.1.27-1 linux";

        assertThat(Stream.of(old, old + ", linux-image-6.1.0-18-amd64 6.1.76-1 linux")
                        .flatMap(packages ->
                                match(FEED, "Debian 12", "6.1.0-9-amd64", packages).vulnerabilities().stream()))
                .extracting(
                        Vulnerability::restartMends, found -> found.software().size())
                .containsExactly(tuple(false, 1), tuple(true, 1));
    }

    @Test
    void knowsAKernelByItsNameWhereTheCollectorGivesNoSource() {
        Exposure exposure = Osv.match(
                FEED,
                new Platform("Ubuntu", "22.04"),
                List.of(Osv.tagged("linux-image-6.5.0-25-generic", "6.5.0-25.25~22.04.1")));

        assertThat(outcome(exposure)).isEqualTo("U-HWE doubt");
    }
}
