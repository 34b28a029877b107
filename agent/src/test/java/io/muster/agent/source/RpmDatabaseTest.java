package io.muster.agent.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.testing.Outside;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    void aPathThatRpmWouldTakeForAMacroNeverReachesIt() throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        system.write("var/lib/rpm/rpmdb.sqlite", "a database");
        Path odd = Files.move(system.root(), system.beside("%{_arch}"));

        assertThatIOException().isThrownBy(new RpmDatabase(odd)::packages).withMessageEndingWith("a percent sign");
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
}
