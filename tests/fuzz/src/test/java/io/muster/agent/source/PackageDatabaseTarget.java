package io.muster.agent.source;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.same;
import static io.muster.fuzz.Checks.texts;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.fuzz.Target;
import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.TagReading;
import io.muster.protocol.tag.Tags;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A dpkg status file, a dpkg journal entry, an apk database or rpm's output. Each package gets a readable tag. */
public final class PackageDatabaseTarget implements Target {
    private static final String DPKG = """
            Package: libc6
            Status: install ok installed
            Architecture: amd64
            Multi-Arch: same
            Source: glibc (2.36-9)
            Version: 2.36-9+b1
            Description: a library
             that goes on

            Package: telnet
            Status: deinstall ok config-files
            """;
    private static final String APK = "P:musl-utils\nV:1.2.5-r0\nA:x86_64\no:musl\n\nP:zlib\nV:1.3-r1\n";
    private static final String RPM =
            "warning: old\nrow\tbash\t1\t5.1-9.el9\tx86_64\tbash-5.1-9.el9.src.rpm\ta:1\tAcme\n";

    private final Path root;
    private final Path status;
    private final Path journal;
    private final Path installed;

    public PackageDatabaseTarget() {
        root = Path.of("target", "packages-" + ProcessHandle.current().pid());
        status = root.resolve("var/lib/dpkg/status");
        journal = root.resolve("var/lib/dpkg/updates/0000");
        installed = root.resolve("lib/apk/db/installed");
    }

    @Override
    public List<byte[]> seeds() {
        return texts(DPKG, DPKG.replace("\n", "\r\n"), APK, RPM);
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        if (Files.notExists(status)) {
            layOut();
        }
        Files.write(status, input);
        List<InstalledPackage> packages = new ArrayList<>();
        attempt(IOException.class, new DpkgDatabase(root)::packages).ifPresent(packages::addAll);
        attempt(IOException.class, new ApkDatabase(root)::packages).ifPresent(packages::addAll);
        attempt(IOException.class, () -> RpmDatabase.parse(new String(input, UTF_8)))
                .ifPresent(packages::addAll);
        for (InstalledPackage each : packages) {
            require(!each.name().isEmpty(), "a package has a name");
            PackageTag written = new PackageTag(
                    "deb",
                    each.name(),
                    each.version(),
                    each.architecture(),
                    each.sourceName(),
                    each.sourceVersion(),
                    "",
                    "");
            TagReading read = Tags.read(written.toXml());
            same(written.softwareId(), read instanceof Tag tag ? tag.softwareId() : read);
        }
        return !packages.isEmpty();
    }

    /** The three paths name one file, so that a try costs one write. */
    private void layOut() throws IOException {
        for (Path file : List.of(status, journal, installed)) {
            Files.createDirectories(file.getParent());
        }
        Files.createFile(status);
        Files.createLink(journal, status);
        Files.createLink(installed, status);
    }
}
