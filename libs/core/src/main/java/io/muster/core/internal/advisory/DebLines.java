package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the version line of a Debian or Ubuntu build. dpkg records no vendor, so the version has to tell. */
final class DebLines {
    private static final Pattern FIPS = Pattern.compile("fips", Pattern.CASE_INSENSITIVE);
    /** The line that gets fixes first. */
    private static final List<String> FIPS_VARIANTS = List.of("FIPS-updates", "FIPS", "FIPS-preview");

    /** What backports, personal archives and the common vendors' repositories put in a version. */
    private static final Pattern FOREIGN = Pattern.compile(
            "[~+]bpo|ppa\\d|[~+]ppa|pgdg|nodesource|sury|maria~|~cloud\\d"
                    + "|pve\\d|\\+rpt\\d|[~+.](buster|bullseye|bookworm|trixie|forky|bionic|focal|jammy|noble|resolute)");

    private DebLines() {}

    static VersionLine of(Release release, Build build, List<Entry> entries) {
        if (release.distribution() == Distribution.UBUNTU
                && FIPS.matcher(build.name() + " " + build.version()).find()) {
            return fips(build, entries);
        }
        List<Entry> ordinary = variant(entries, null);
        Matcher foreign = FOREIGN.matcher(build.version());
        if (foreign.find()
                && ordinary.stream().noneMatch(entry -> entry.hasFix(fix -> fix.contains(foreign.group())))) {
            return VersionLine.none("its version is that of a backport or of another vendor's build");
        }
        return build.kernel() || !hasLeftTheLine(release, build, ordinary)
                ? VersionLine.of(ordinary)
                : VersionLine.none("its version is newer than those of " + release.name() + " and not one of them");
    }

    private static VersionLine fips(Build build, List<Entry> entries) {
        Stream<List<Entry>> lines = FIPS_VARIANTS.stream().map(name -> variant(entries, name));
        // A package with FIPS in its name has no other builds.
        Stream<List<Entry>> own = build.name().contains("fips") ? Stream.of(entries) : Stream.empty();
        return Stream.concat(lines, own)
                .filter(line -> !line.isEmpty())
                .findFirst()
                .map(VersionLine::of)
                .orElseGet(() -> VersionLine.none("it is a FIPS build, and no advisory for those names it"));
    }

    private static List<Entry> variant(List<Entry> entries, @Nullable String name) {
        return entries.stream()
                .filter(entry -> Objects.equals(entry.affected().getVariant().orElse(null), name))
                .toList();
    }

    /** Once a package has been updated within a release, all its later versions there bear the release's mark. */
    private static boolean hasLeftTheLine(Release release, Build build, List<Entry> entries) {
        String number = Pattern.quote(release.version());
        boolean debian = release.distribution() == Distribution.DEBIAN;
        Pattern update = Pattern.compile(debian ? "deb" + number + "u" : "ubuntu\\d+\\.\\d|esm\\d|" + number);
        Pattern mark = debian ? update : Pattern.compile("ubuntu|build|esm\\d|" + number);
        return !mark.matcher(build.version()).find()
                && entries.stream()
                        .flatMap(entry -> Stream.ofNullable(entry.fix()))
                        .max(VersionOrder.DPKG)
                        .filter(fix -> update.matcher(fix).find())
                        .filter(build.installed()::isAtLeast)
                        .isPresent();
    }
}
