package io.muster.agent.events;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.agent.host.StateDirectory;
import io.muster.agent.source.Source;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each system here has a tag file, which must not pass for its whole inventory. */
class UnreadDatabasesTest {
    private static final String STATUS = "var/lib/dpkg/status";

    private ScratchSystem system;

    @BeforeEach
    void createSystem(@TempDir Path directory) throws IOException {
        system = new ScratchSystem(directory);
        Files.delete(system.root().resolve(STATUS));
        system.write("etc/os-release", "NAME=Appliance\nID=appliance\n");
        system.write("usr/lib/swidtag/os.swidtag", "<SoftwareIdentity name='os' tagId='t'/>");
    }

    @Test
    void aSystemOfNoKnownFamilyMayHaveTagsAlone() throws IOException {
        system.write("var/lib/pacman/local/ALPM_DB_VERSION", "9\n");
        system.write("var/lib/rpm/.rpm.lock", "");

        assertThat(outcome()).isEqualTo("1 records");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ID=debian                        | dpkg
            ID=zorin;ID_LIKE="ubuntu debian" | dpkg
            ID=RHEL                          | rpm
            ID=other;ID_LIKE="x fedora"      | rpm
            ID=opensuse-leap                 | rpm
            ID=alpine                        | apk
            """)
    void aSystemWithoutItsOwnDatabaseHasNoInventory(String fields, String database) throws IOException {
        system.write("etc/os-release", "NAME=Some OS\n" + fields.replace(';', '\n'));

        assertThat(outcome()).isEqualTo("there is no " + database + " database under ROOT, which Some OS must have");
    }

    @Test
    void anotherManagersDatabaseDoesNotStandIn() throws IOException {
        system.write("etc/os-release", "NAME=Fedora\nID=fedora\n");
        system.install("bash", "5.2");
        assertThat(outcome()).startsWith("there is no rpm database");

        system.rpmInstall("probe", 0, "1", "1");
        assertThat(outcome()).isEqualTo("3 records");

        system.rpmRemove("probe");
        assertThat(outcome()).endsWith("lists no package, which cannot be true of Fedora");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            var/lib/pacman/local/bash-5.2-1/desc | ROOT/var/lib/pacman/local holds packages of pacman
            var/db/pkg/app-shells/bash-5.2/SLOT  | ROOT/var/db/pkg holds packages of Portage
            var/db/xbps/pkgdb-0.38.plist         | ROOT/var/db/xbps holds packages of XBPS
            lib/apk/db/installed.adb             | ROOT/lib/apk/db holds packages of apk 3
            lib/apk/db/installed                 | ROOT/lib/apk/db/installed line 1: expected a field
            var/lib/dpkg/status-old              | ROOT/var/lib/dpkg/status is missing
            var/lib/dpkg/status/file             | ROOT/var/lib/dpkg/status is a directory
            var/lib/rpm                          | ROOT/var/lib/rpm is not a directory
            """)
    void aDatabaseThatCannotBeReadIsNamed(String file, String cause) throws IOException {
        system.write(file, "ADB.");

        assertThat(outcome()).startsWith(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "var/lib/dpkg/status",
        "var/lib/rpm",
        "usr/lib/sysimage/rpm/rpmdb.sqlite",
        "lib/apk/db",
        "lib/apk/db/installed"
    })
    void aLinkToNothingOrToItselfIsNoAbsence(String name) throws IOException {
        system.link(name, "/mnt/gone");
        assertThat(outcome()).isEqualTo("ROOT/" + name + " is a link to /mnt/gone, which does not exist under ROOT");

        system.link(name, "/" + name);
        assertThat(outcome()).endsWith("leads into a loop of symbolic links");
    }

    @Test
    void aDistrolessImageHasAFileForEachPackage() throws IOException {
        system.write("etc/os-release", "NAME=Debian\nID=debian\n");
        system.write("var/lib/dpkg/status.d/libc6", "Package: libc6\nVersion: 2.36-9\nArchitecture: amd64\n");
        system.write("var/lib/dpkg/status.d/libc6.md5sums", "0123  lib/libc.so.6\n");
        assertThat(outcome()).isEqualTo("2 records");

        system.install("libc6", "2.36-9").install("bash", "5.2");
        assertThat(outcome()).isEqualTo("3 records");
    }

    private String outcome() throws IOException {
        Path root = system.root();
        try (StateDirectory state = StateDirectory.open(system.beside("state"));
                SoftwareTracker tracker = SoftwareTracker.open(root, Source.under(root, List.of()), state, any -> {})) {
            SoftwareState found = tracker.refresh();
            return found instanceof SoftwareState.Known known
                    ? known.log().records().size() + " records"
                    : ((SoftwareState.Unavailable) found).cause().replace(root.toString(), "ROOT");
        }
    }
}
