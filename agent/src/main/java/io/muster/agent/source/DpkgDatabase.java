package io.muster.agent.source;

import io.muster.agent.source.Stanzas.Stanza;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** dpkg's status file and, as dpkg-query does, the journal of a run that is under way or was interrupted. */
final class DpkgDatabase implements PackageDatabase {
    private static final Set<String> FIELDS = Set.of(
            "package", "status", "version", "architecture", "source", "multi-arch", "built-using", "vendor", "origin");

    private final Path status;
    private final Path updates;

    DpkgDatabase(Path root) {
        status = root.resolve("var/lib/dpkg/status");
        updates = root.resolve("var/lib/dpkg/updates");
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
        return List.of(status, updates);
    }

    @Override
    public List<FileStamp> stamps() throws IOException {
        List<FileStamp> stamps = new ArrayList<>();
        FileStamp.of(status).ifPresent(stamps::add);
        if (!stamps.isEmpty()) {
            for (Path entry : journal()) {
                FileStamp.of(entry).ifPresent(stamps::add);
            }
        }
        return stamps;
    }

    @Override
    public List<InstalledPackage> packages() throws IOException {
        Map<String, List<Stanza>> entries = new LinkedHashMap<>();
        for (Stanza stanza : read(status)) {
            instances(entries, stanza).add(stanza);
        }
        for (Path file : journal()) {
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
        return packages;
    }

    private List<Path> journal() throws IOException {
        if (!Files.isDirectory(updates)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(updates)) {
            return files.filter(file -> String.valueOf(file.getFileName()).matches("\\d+"))
                    .sorted()
                    .toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    private static List<Stanza> read(Path file) throws IOException {
        return Stanzas.read(file, FIELDS, key -> key.toLowerCase(Locale.ROOT));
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
