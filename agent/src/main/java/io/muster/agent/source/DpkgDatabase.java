package io.muster.agent.source;

import io.muster.agent.host.Links;
import io.muster.agent.source.Stanzas.Stanza;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * dpkg's status file and, as dpkg-query does, the journal of a run that is under way or was interrupted. A distroless
 * image has a file for each package in status.d instead.
 */
final class DpkgDatabase implements PackageDatabase {
    private static final Set<String> FIELDS = Set.of(
            "package", "status", "version", "architecture", "source", "multi-arch", "built-using", "vendor", "origin");

    private final Path root;
    private final Path directory;
    private final Path status;
    private final Path updates;
    private final Path perPackage;

    DpkgDatabase(Path root) {
        this.root = root;
        directory = root.resolve("var/lib/dpkg");
        status = directory.resolve("status");
        updates = directory.resolve("updates");
        perPackage = directory.resolve("status.d");
    }

    @Override
    public SourceKind kind() {
        return SourceKind.DPKG;
    }

    @Override
    public String type() {
        return "deb";
    }

    @Override
    public List<Path> watchedPaths() {
        return List.of(status, updates, perPackage);
    }

    @Override
    public List<FileStamp> stamps() throws IOException {
        List<FileStamp> stamps = new ArrayList<>();
        if (Links.resolveStrictly(root, directory).isEmpty()) {
            return stamps;
        }
        FileStamp.under(root, status).ifPresent(stamps::add);
        if (!stamps.isEmpty()) {
            stamps.addAll(journal());
        } else if (FileStamp.under(root, directory.resolve("status-old"))
                .filter(old -> old.size() > 0)
                .isPresent()) {
            throw new IOException(status + " is missing, though dpkg has kept the one before it as status-old");
        }
        stamps.addAll(packageFiles());
        return stamps;
    }

    @Override
    public List<InstalledPackage> packages() throws IOException {
        Map<String, List<Stanza>> entries = new LinkedHashMap<>();
        Optional<FileStamp> statusFile = FileStamp.under(root, status);
        if (statusFile.isPresent()) {
            for (Stanza stanza : read(statusFile.get())) {
                instances(entries, stanza).add(stanza);
            }
        }
        for (FileStamp file : journal()) {
            for (Stanza stanza : read(file)) {
                // Such a journal entry has few fields, and the next one tells how the step ended.
                if (!state(stanza).equals("half-installed")) {
                    List<Stanza> instances = instances(entries, stanza);
                    instances.removeIf(earlier -> replaces(stanza, earlier));
                    instances.add(stanza);
                }
            }
        }
        List<InstalledPackage> packages = new ArrayList<>();
        for (Stanza stanza : entries.values().stream().flatMap(List::stream).toList()) {
            if (hasFilesOnDisk(stanza)) {
                packages.add(toPackage(stanza));
            }
        }
        Set<InstalledPackage> listed = new HashSet<>(packages);
        for (FileStamp file : packageFiles()) {
            for (Stanza stanza : read(file)) {
                // These are the packages' own control files, which have no status.
                stanza.require("package");
                stanza.fields().putIfAbsent("status", "installed");
                if (hasFilesOnDisk(stanza) && listed.add(toPackage(stanza))) {
                    packages.add(toPackage(stanza));
                }
            }
        }
        return packages;
    }

    private List<FileStamp> journal() throws IOException {
        return filesIn(updates, "\\d+");
    }

    private List<FileStamp> packageFiles() throws IOException {
        return filesIn(perPackage, "(?!\\.).*(?<!\\.md5sums)");
    }

    private List<FileStamp> filesIn(Path parent, String names) throws IOException {
        List<FileStamp> files = new ArrayList<>();
        if (Links.resolveStrictly(root, parent).isPresent()) {
            for (Path entry : Links.list(root, parent, "*")) {
                if (String.valueOf(entry.getFileName()).matches(names)) {
                    FileStamp.under(root, entry).ifPresent(files::add);
                }
            }
        }
        return files;
    }

    private static List<Stanza> read(FileStamp file) throws IOException {
        return Stanzas.read(file.file(), FIELDS, key -> key.toLowerCase(Locale.ROOT));
    }

    private static List<Stanza> instances(Map<String, List<Stanza>> entries, Stanza stanza) throws IOException {
        return entries.computeIfAbsent(stanza.require("package"), name -> new ArrayList<>());
    }

    /** Only "Multi-Arch: same" packages exist for several architectures at once; others may change theirs. */
    private static boolean replaces(Stanza later, Stanza earlier) {
        boolean coinstallable = later.get("multi-arch").equals("same")
                && earlier.get("multi-arch").equals("same");
        return later.get("architecture").equals(earlier.get("architecture"))
                || (!coinstallable && !later.get("version").isEmpty());
    }

    private static String state(Stanza stanza) throws IOException {
        String status = stanza.require("status").toLowerCase(Locale.ROOT).replaceAll("\\s", " ");
        return status.substring(status.lastIndexOf(' ') + 1);
    }

    /** A package that is only partly set up counts, since its programs can be run. */
    private static boolean hasFilesOnDisk(Stanza stanza) throws IOException {
        String state = state(stanza);
        return switch (state) {
            case "not-installed", "config-files" -> false;
            case "half-installed", "unpacked", "half-configured", "triggers-awaited", "triggers-pending", "installed" ->
                true;
            default -> throw stanza.problem("\"" + state + "\" is not a package state");
        };
    }

    private static InstalledPackage toPackage(Stanza stanza) throws IOException {
        String name = stanza.get("package").toLowerCase(Locale.ROOT);
        String version = state(stanza).equals("half-installed") ? stanza.get("version") : stanza.require("version");
        DebianSource source = DebianSource.of(name, version, stanza.get("source"), stanza.get("built-using"));
        String vendor = stanza.get(Vendors.isNamed(stanza.get("vendor")) ? "vendor" : "origin");
        return new InstalledPackage(
                name, version, stanza.get("architecture"), source.name(), source.version(), "", vendor);
    }
}
