package io.muster.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/**
 * A Debian 12 system in a directory, for an agent's {@code --root}. Change it either with {@link #install} and {@link
 * #remove}, which only write dpkg's database and so are quick, or with the real dpkg and rpm.
 */
public final class ScratchSystem {
    private final Path directory;
    private final Path root;
    private final Map<String, String> entries = new TreeMap<>();

    /** A system with no packages, in a directory of its own under {@code parent}. */
    public ScratchSystem(Path parent) {
        try {
            directory = Files.createTempDirectory(parent, "system").toRealPath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        root = directory.resolve("root");
        write("etc/os-release", "NAME=\"Debian GNU/Linux\"\nID=debian\nVERSION_ID=\"12\"\n");
        write("etc/machine-id", UUID.randomUUID().toString().replace("-", "") + "\n");
        writeStatus();
    }

    public Path root() {
        return root;
    }

    /** A place beside the root, for an agent's state or output. */
    public Path beside(String name) {
        return directory.resolve(name);
    }

    /** Installs or upgrades a package that is its own source package. */
    public ScratchSystem install(String name, String version) {
        return install(name, version, name);
    }

    public ScratchSystem install(String name, String version, String source) {
        entries.put(name, """
                Package: %s
                Status: install ok installed
                Architecture: amd64
                Source: %s
                Version: %s
                """.formatted(name, source, version));
        return writeStatus();
    }

    public ScratchSystem remove(String name) {
        entries.remove(name);
        return writeStatus();
    }

    /** Replaces a file under the root all at once. */
    public Path write(String relative, String text) {
        return writeFile(root.resolve(relative), text);
    }

    /** Makes a symbolic link under the root, in place of any file of that name. */
    public Path link(String relative, String target) {
        Path link = root.resolve(relative);
        try {
            Files.createDirectories(link.getParent());
            Path next = Files.createSymbolicLink(beside("next"), Path.of(target));
            return Files.move(next, link, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Builds a .deb that has a configuration file, and has dpkg install it. */
    public void dpkgInstall(String name, String version) {
        Path tree = beside(name + "_" + version);
        writeFile(tree.resolve("etc/" + name + ".conf"), "setting = 1\n");
        writeFile(tree.resolve("DEBIAN/conffiles"), "/etc/" + name + ".conf\n");
        writeFile(tree.resolve("DEBIAN/control"), """
                Package: %s
                Version: %s
                Architecture: all
                Maintainer: Muster <muster@example.org>
                Description: a package for tests
                """.formatted(name, version));
        Path deb = beside(tree.getFileName() + ".deb");
        Programs.run("dpkg-deb", "-Znone", "--nocheck", "--build", tree, deb);
        dpkg("--install", deb);
    }

    /** Leaves the package removed but still configured. */
    public void dpkgRemove(String name) {
        dpkg("--remove", name);
    }

    /** Builds an rpm and has rpm install it, or upgrade to it. Each header is a further line of its spec file. */
    public void rpmInstall(String name, int epoch, String version, String release, String... headers) {
        String lines = "Epoch: " + epoch + "\n" + String.join("\n", headers);
        rpm("--upgrade", buildRpm(name, name, version, release, lines));
    }

    public void rpmRemove(String name) {
        rpm("--erase", name);
    }

    /** Installs an rpm that was built from a source package with another name, or from its own. */
    public void rpmInstallFrom(String source, String name, String version, String release, String headers) {
        rpm("--install", buildRpm(source, name, version, release, headers));
    }

    private Path buildRpm(String source, String name, String version, String release, String headers) {
        boolean own = name.equals(source);
        Path top = beside("rpmbuild");
        Path spec = writeFile(top.resolve(source + ".spec"), """
                Name: %s
                Version: %s
                Release: %s
                BuildArch: noarch
                Summary: A package for tests
                License: Apache-2.0
                %s
                %%description
                %s
                %%files -n %s
                """.formatted(
                        source, version, release, own ? headers : "", own ? "" : subpackage(name, headers), name));
        Programs.run("rpmbuild", "--define", "_topdir " + top, "-bb", spec);
        return top.resolve("RPMS/noarch/" + name + "-" + version + "-" + release + ".noarch.rpm");
    }

    private static String subpackage(String name, String headers) {
        return "%package -n " + name + "\nSummary: A subpackage\n" + headers + "\n%description -n " + name;
    }

    private void dpkg(String action, Object subject) {
        Programs.run(
                "dpkg",
                "--root=" + root,
                "--log=" + beside("dpkg.log"),
                "--force-not-root",
                "--force-unsafe-io",
                action,
                subject);
    }

    private void rpm(String action, Object subject) {
        // Only the superuser may use --root, which calls chroot. These packages have no files to put there.
        if ("root".equals(System.getProperty("user.name"))) {
            Programs.run("rpm", "--root", root, "--nodeps", action, subject);
        } else {
            Programs.run("rpm", "--dbpath", root.resolve("var/lib/rpm"), "--nodeps", action, subject);
        }
    }

    private ScratchSystem writeStatus() {
        write("var/lib/dpkg/status", String.join("\n", entries.values()));
        return this;
    }

    private Path writeFile(Path file, String text) {
        try {
            Files.createDirectories(file.getParent());
            return Files.move(Files.writeString(beside("next"), text), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
