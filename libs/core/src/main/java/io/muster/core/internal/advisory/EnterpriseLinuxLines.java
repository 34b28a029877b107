package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Finds the version line of a build for Red Hat Enterprise Linux or a rebuild of it. */
final class EnterpriseLinuxLines {
    private static final Pattern MODULAR = Pattern.compile("\\.module[+_]");
    /** The feeds name an advisory's streams only in its summary: "postgresql:15 security update". */
    private static final Pattern STREAM = Pattern.compile("(?<![\\w.+-])(?![A-Z]+-\\d)\\w[\\w.+-]*:\\w(?:[\\w.]*\\w)?");

    private EnterpriseLinuxLines() {}

    static VersionLine of(Release release, Build build, List<Entry> entries) {
        String flavour = DistTag.flavourOf(build.version());
        List<Entry> line = entries.stream()
                .filter(entry -> !entry.hasFix(fix -> !DistTag.flavourOf(fix).equals(flavour)))
                .toList();
        if (line.isEmpty() && !flavour.isEmpty()) {
            return VersionLine.none("its version marks it as another product's or vendor's build");
        }
        boolean ours = DistTag.of(build.version())
                .filter(tag -> tag.major().equals(release.version()))
                .isPresent();
        boolean fixesAreTagged = line.stream()
                .allMatch(entry -> entry.hasFix(fix -> DistTag.of(fix).isPresent()));
        return new VersionLine(
                line.stream().filter(entry -> isOfStream(entry, build, line)).toList(),
                ours || !fixesAreTagged ? null : "its version does not mark it as a build for " + release.name());
    }

    private static boolean isOfStream(Entry entry, Build build, List<Entry> all) {
        String fix = entry.fix();
        if (fix == null) {
            return true;
        }
        boolean modular = MODULAR.matcher(fix).find();
        if (modular != MODULAR.matcher(build.version()).find()) {
            return false;
        }
        if (!modular) {
            return true;
        }
        List<String> streams = streams(entry);
        String own = normalized(build.stream());
        if (!own.isEmpty() && !streams.isEmpty()) {
            return streams.contains(own);
        }
        if (!own.isEmpty()) {
            return isNumberedAs(own, build.version()) ? isNumberedAs(own, fix) : continues(own, fix, all);
        }
        // With the build's stream unknown, only a package that is numbered as its stream can be told apart.
        return streams.isEmpty()
                ? major(fix).equals(major(build.version()))
                : streams.stream()
                        .anyMatch(stream -> !isNumberedAs(stream, fix) || isNumberedAs(stream, build.version()));
    }

    private static List<String> streams(Entry entry) {
        return STREAM.matcher(entry.advisory().getSummary())
                .results()
                .map(found -> normalized(found.group()))
                .toList();
    }

    /** A fix whose advisory names no stream is taken to be in that of the nearest earlier fix which names one. */
    private static boolean continues(String stream, String fix, List<Entry> all) {
        NavigableMap<String, Set<String>> named = new TreeMap<>(VersionOrder.RPM);
        for (Entry entry : all) {
            String other = entry.fix();
            List<String> streams = streams(entry);
            if (other != null && !streams.isEmpty()) {
                named.computeIfAbsent(other, version -> new HashSet<>()).addAll(streams);
            }
        }
        Map.Entry<String, Set<String>> nearest = named.floorEntry(fix);
        return nearest == null || nearest.getValue().contains(stream);
    }

    /** The name and stream alone. A -devel module is built with its main one, and Rocky renames a stream in its text. */
    private static String normalized(String stream) {
        String[] parts = stream.split(":", -1);
        return parts.length < 2 ? "" : parts[0].replaceFirst("-devel$", "") + ":" + parts[1].replace("Rocky", "rhel8");
    }

    private static boolean isNumberedAs(String stream, String version) {
        String number = stream.substring(stream.indexOf(':') + 1);
        String bare = VersionOrder.withoutEpoch(version);
        return bare.startsWith(number + ".") || bare.startsWith(number + "-");
    }

    private static String major(String version) {
        return VersionOrder.withoutEpoch(version).split("[.-]", -1)[0];
    }
}
