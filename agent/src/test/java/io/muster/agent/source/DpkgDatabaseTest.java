package io.muster.agent.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DpkgDatabaseTest {
    private static final String STATUS = "var/lib/dpkg/status";
    private static final String LIBSSL = """
            Package: libssl3
            Status: install ok installed
            Architecture: amd64
            Multi-Arch: same
            Source: openssl (3.0.11-1~deb12u2)
            Version: 1:3.0.11-1~deb12u2+b1
            Description: a library
             Package: not-a-field
             .
             Version: 0
            """;

    private ScratchSystem system;

    @BeforeEach
    void createSystem(@TempDir Path directory) {
        system = new ScratchSystem(directory);
    }

    @Test
    void aRecordCarriesArchitecturePackageUrlAndSource() throws IOException {
        system.write(STATUS, LIBSSL);

        Evidence evidence = evidence().get(0);
        Tag tag = (Tag) Tags.read(evidence.record().toArray());

        assertThat(evidence.softwareId())
                .isEqualTo("muster__deb_libssl3_1:3.0.11-1~deb12u2+b1_amd64")
                .isEqualTo(tag.softwareId());
        assertThat(evidence.locator()).isEmpty();
        assertThat(List.of(tag.name(), tag.version(), tag.architecture(), tag.sourceName(), tag.sourceVersion()))
                .containsExactly("libssl3", "1:3.0.11-1~deb12u2+b1", "amd64", "openssl", "3.0.11-1~deb12u2");
        assertThat(tag.packageUrl())
                .isEqualTo("pkg:deb/debian/libssl3@1:3.0.11-1~deb12u2%2Bb1?arch=amd64&distro=debian-12");
    }

    @ParameterizedTest
    @CsvSource({
        "install ok installed, 1",
        "hold ok installed, 1",
        "deinstall ok installed, 1",
        "install ok unpacked, 1",
        "install ok half-configured, 1",
        "install reinstreq half-installed, 1",
        "install ok triggers-pending, 1",
        "deinstall ok config-files, 0",
        "purge ok not-installed, 0"
    })
    void aPackageCountsWhileItsFilesAreOnDisk(String status, int count) throws IOException {
        system.write(STATUS, LIBSSL.replace("install ok installed", status));

        assertThat(packages()).hasSize(count);
    }

    @Test
    void followsTheRealDpkgThroughInstallUpgradeAndRemoval() throws IOException {
        system.dpkgInstall("probe", "1.0-1");
        assertThat(packages()).containsExactly(new InstalledPackage("probe", "1.0-1", "all", "probe", "1.0-1"));

        system.dpkgInstall("probe", "2:1.1-1");
        assertThat(packages()).extracting(InstalledPackage::version).containsExactly("2:1.1-1");

        system.dpkgRemove("probe");
        assertThat(system.root().resolve(STATUS)).content().contains("config-files");
        assertThat(packages()).isEmpty();
    }

    @Test
    void theJournalOfAnInterruptedRunOverridesTheStatusFileForOneArchitecture() throws IOException {
        system.write(STATUS, LIBSSL + "\n" + LIBSSL.replace("amd64", "i386"));
        system.write("var/lib/dpkg/updates/0000", LIBSSL.replace("+b1", "+b2"));
        system.write("var/lib/dpkg/updates/0001", LIBSSL.replace("+b1", "+b3"));
        system.write("var/lib/dpkg/updates/tmp.i", "half a li");

        assertThat(packages())
                .extracting(found -> found.architecture() + " " + found.version())
                .containsExactlyInAnyOrder("i386 1:3.0.11-1~deb12u2+b1", "amd64 1:3.0.11-1~deb12u2+b3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aFileSavedByAnEditorReadsTheSame(String encoding) throws IOException {
        system.write(STATUS, LIBSSL);
        List<InstalledPackage> clean = packages();

        String saved = "\uFEFF" + LIBSSL.replace("\n", "\r\n").replace("Status", "STATUS");
        Files.writeString(system.root().resolve(STATUS), saved, Charset.forName(encoding));

        assertThat(packages()).hasSize(1).isEqualTo(clean);
    }

    @Test
    void aDamagedFileIsRefusedWithItsLineRatherThanReadInPart() {
        system.write(STATUS, LIBSSL + LIBSSL);
        assertThatIOException().isThrownBy(this::packages).withMessageContaining("line 11: \"package\" occurs twice");

        system.write(STATUS, LIBSSL + "\nPackage: cut\n");
        assertThatIOException()
                .isThrownBy(this::packages)
                .withMessageContaining("line 12: the entry has no \"status\"");

        system.write(STATUS, LIBSSL.replace("ok installed", "ok insta"));
        assertThatIOException().isThrownBy(this::packages).withMessageContaining("\"insta\" is not a package state");
    }

    @Test
    void aPackageListedTwiceGivesTwoInstances() throws IOException {
        system.write(STATUS, LIBSSL + "\n" + LIBSSL);

        assertThat(evidence()).extracting(Evidence::instance).containsExactly("dpkg:1", "dpkg:2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            linux-signed-amd64 (6.1.69+1) | linux (= 6.1.69-1)                       | linux 6.1.69-1
            linux-signed-6.12-amd64 (2)   | linux-6.12 (= 6.12.9-1~deb12u1)          | linux-6.12 6.12.9-1~deb12u1
            linux-signed-hwe-6.8          | linux (= 5), linux-hwe-6.8 (= 6.8.0-4.4) | linux-hwe-6.8 6.8.0-4.4
            grub2-signed (1.202)          | lzo2 (= 2.10-3),~grub2 (= 2.12-1)        | grub2 2.12-1
            grub-efi-amd64-signed         | grub2 (= 2.06-13)                        | grub2 2.06-13
            shim-helpers-amd64-signed     | shim (= 16.1-2)                          | shim 16.1-2
            fwupd-amd64-signed            | fwupd-efi (= 1:1.4-1)                    | fwupd-efi 1:1.4-1
            linux-signed-amd64 (6.1.69+1) | ''                                       | linux-signed-amd64 6.1.69+1
            tool-signed                   | golang-1.19 (= 1.19.8-2)                 | tool-signed 7
            bash                          | glibc (= 2.36-9)                         | bash 7
            linux-6.12                    | linux-base (= 4.9)                       | linux-6.12 7
            """)
    void onlyASignedPackageTakesItsSourceFromBuiltUsing(String source, String builtUsing, String expected)
            throws IOException {
        system.write(
                STATUS,
                "Package: p\nStatus: install ok installed\nVersion: 7\nSource: " + source + "\nBuilt-Using: "
                        + builtUsing.replace(",~", ",\n ") + "\n");

        assertThat(packages())
                .extracting(found -> found.sourceName() + " " + found.sourceVersion())
                .containsExactly(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            debian    | Debian GNU/Linux         | Origin: debian                               | ''
            debian    | Debian GNU/Linux         | Vendor: none                                 | ''
            debian    | Debian GNU/Linux         | Vendor: none;Origin: Acme                    | &vendor=Acme
            debian    | Debian GNU/Linux         | Vendor: Acme Ltd;Origin: Debian              | &vendor=Acme%20Ltd
            rhel      | Red Hat Enterprise Linux | Vendor: Red Hat, Inc.                        | ''
            rhel      | Red Hat Enterprise Linux | Vendor: REDHAT                               | ''
            rhel      | Red Hat Enterprise Linux | Vendor: Redis                                | &vendor=Redis
            rocky     | Rocky Linux              | Vendor: Rocky Enterprise Software Foundation | ''
            almalinux | AlmaLinux                | Vendor: Alma Linux                           | ''
            almalinux | AlmaLinux                | Vendor: Fedora Project                       | &vendor=Fedora%20Project
            mariner   | Common Base Linux        | Vendor: Microsoft Corporation                | ''
            sles      | SLES                     | Vendor: SUSE LLC <https://www.suse.com/>     | ''
            """)
    void onlyAnotherVendorIsNamedInThePackageUrl(String id, String name, String fields, String qualifier)
            throws IOException {
        system.write("etc/os-release", "ID=" + id + "\nNAME=\"" + name + "\"\n");
        system.write(STATUS, LIBSSL + fields.replace(';', '\n') + "\n");

        assertThat(((Tag) Tags.read(evidence().get(0).record().toArray())).packageUrl())
                .endsWith("?arch=amd64" + qualifier);
    }

    private List<InstalledPackage> packages() throws IOException {
        return new DpkgDatabase(system.root()).packages();
    }

    private List<Evidence> evidence() throws IOException {
        return new PackageSource(system.root(), new DpkgDatabase(system.root()))
                .read()
                .orElseThrow()
                .evidence();
    }
}
