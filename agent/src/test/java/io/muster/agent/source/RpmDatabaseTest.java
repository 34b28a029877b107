package io.muster.agent.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;
import io.muster.testing.Outside;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RpmDatabaseTest {
    @TempDir
    private Path directory;

    @Test
    void followsTheRealRpmThroughInstallUpgradeAndRemoval() throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        RpmDatabase database = new RpmDatabase(system.root());
        assertThat(database.stamps()).isEmpty();

        system.rpmInstall("probe", 0, "1.0", "1.el9");
        assertThat(database.packages())
                .containsExactly(new InstalledPackage("probe", "1.0-1.el9", "noarch", "probe", "1.0-1.el9"));

        system.rpmInstall("probe", 2, "0.9", "1.el9");
        assertThat(database.packages()).extracting(InstalledPackage::version).containsExactly("2:0.9-1.el9");

        system.rpmRemove("probe");
        assertThat(database.packages()).isEmpty();
    }

    @Test
    void aModuleAndAnotherVendorReachThePackageUrl() throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        system.write("etc/os-release", "NAME=AlmaLinux\nID=almalinux\nVERSION_ID=9.5\n");
        system.rpmInstall("own", 0, "15", "1", "Vendor: AlmaLinux", "ModularityLabel: postgresql:15:905:abcdef12");
        system.rpmInstall("other", 2, "20", "1", "Vendor: Node Builds");

        assertThat(new PackageSource(system.root(), new RpmDatabase(system.root()))
                        .read()
                        .orElseThrow()
                        .evidence())
                .map(evidence -> ((Tag) Tags.read(evidence.record().toArray())).packageUrl())
                .containsExactlyInAnyOrder(
                        "pkg:rpm/almalinux/own@15-1?arch=noarch&distro=almalinux-9.5&rpmmod=postgresql:15",
                        "pkg:rpm/almalinux/other@20-1?arch=noarch&distro=almalinux-9.5&epoch=2&vendor=Node%20Builds");
    }

    @Test
    void anRpmThatKnowsNoModulesIsAskedWithoutThem() throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        system.rpmInstall("probe", 0, "1.0", "1.el7");
        // The real rpm, to which the tag is given under a name that it does not know.
        Path old = Files.writeString(system.beside("rpm"), """
                #!/bin/bash
                exec rpm "${@//MODULARITYLABEL/NOSUCHTAG}"
                """);
        assertThat(old.toFile().setExecutable(true)).isTrue();

        assertThat(new RpmDatabase(system.root(), new RpmProgram(old.toString())).packages())
                .extracting(InstalledPackage::name)
                .containsExactly("probe");
    }

    @Test
    void withoutTheProgramADatabaseIsAnError() {
        ScratchSystem system = new ScratchSystem(directory);
        system.write("var/lib/rpm/rpmdb.sqlite", "a database");
        RpmProgram absent = new RpmProgram(system.beside("rpm").toString());

        assertThatIOException()
                .isThrownBy(new RpmDatabase(system.root(), absent)::packages)
                .withMessageContaining("the rpm program must be installed");
    }

    @Test
    void readingLeavesTheRootAsItWasAndTakesNoMacroFromItOrItsPath() throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        system.rpmInstall("probe", 0, "1.0", "1.el9");
        Path database = new RpmDatabase(system.root()).stamps().get(0).file();
        Files.move(database, system.write("store/packages", ""), StandardCopyOption.REPLACE_EXISTING);
        system.link("usr/lib/sysimage/rpm/rpmdb.sqlite", "/store/packages");
        system.write("etc/rpm/macros", "%_db_backend %(touch " + system.beside("ran") + ")\n");
        Path odd = Files.move(system.root(), system.beside("%{_arch}"));
        List<String> before = listing(odd);

        assertThat(new RpmDatabase(odd).packages())
                .extracting(InstalledPackage::name)
                .containsExactly("probe");
        assertThat(listing(odd)).isEqualTo(before);
        assertThat(system.beside("ran")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({"Packages.db, 8192", "Packages, 32768", "data.mdb, 8192", "rpmdb.sqlite, 0"})
    void aFileThatRpmDoesNotReadIsAnErrorEvenBesideOneThatItDoes(String name, int size) throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        system.rpmInstall("probe", 0, "1.0", "1.el9");
        Path file = new RpmDatabase(system.root()).stamps().get(0).file().resolveSibling(name);
        Files.setLastModifiedTime(Files.write(file, new byte[size]), FileTime.fromMillis(0));
        List<String> before = listing(system.root());

        assertThatIOException()
                .isThrownBy(new RpmDatabase(system.root())::packages)
                .withMessageStartingWith("rpm cannot read " + file + ": ");
        assertThat(listing(system.root())).isEqualTo(before);
    }

    @Test
    void aDamagedDatabaseIsAnErrorAndNotAnEmptyList() {
        Outside.program("rpm");
        ScratchSystem system = new ScratchSystem(directory);
        system.write("var/lib/rpm/rpmdb.sqlite", "not a database ".repeat(400));

        assertThatIOException()
                .isThrownBy(new RpmDatabase(system.root())::packages)
                .withMessageStartingWith("rpm ");
    }

    @Test
    void signingKeysAndWarningsAreNotPackages() throws IOException {
        String output = """
                warning: Found NDB Packages.db database while attempting sqlite backend
                row\tgpg-pubkey\t\tfd431d51-4ae0493b\t\t\t\t
                row\topenssl-libs\t1\t3.0.7-27.el9\tx86_64\topenssl-3.0.7-27.el9.src.rpm\t\t
                """;

        assertThat(RpmDatabase.parse(output))
                .containsExactly(
                        new InstalledPackage("openssl-libs", "1:3.0.7-27.el9", "x86_64", "openssl", "1:3.0.7-27.el9"));
    }

    @Test
    void aHeaderThatRpmSkipsFailsTheWholeReading() {
        assertThatIOException()
                .isThrownBy(() -> RpmDatabase.parse("error: rpmdbNextIterator: skipping h# 7\n"))
                .withMessage("rpm says: error: rpmdbNextIterator: skipping h# 7");
    }

    private static List<String> listing(Path root) throws IOException {
        List<String> lines = new ArrayList<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.sorted().toList()) {
                lines.add(file + " " + Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS));
            }
        }
        return lines;
    }
}
