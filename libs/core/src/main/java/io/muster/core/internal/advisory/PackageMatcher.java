package io.muster.core.internal.advisory;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Matches single records against one release, and remembers them, since endpoints share them. For one thread. */
final class PackageMatcher {
    private static final int REMEMBERED = 200_000;
    /** Real names and versions are far shorter, and each is compared with thousands of advisories. */
    private static final int LONGEST_TEXT = 1000;

    private static final Gap TOO_LONG = Gap.doubt("its name or version has more than " + LONGEST_TEXT + " characters");
    private static final Pattern BACKPORT = Pattern.compile("(.+)~bpo(\\d{1,2})\\+\\d+(?:\\+b\\d+)?");

    /**
     * What holds for a piece of software on any endpoint.
     *
     * @param origin whether it says that it came from the system's package manager
     * @param build null where it cannot be compared, or holds no code of the kernel that it was built with
     * @param kernel null unless it was built from a kernel's source
     * @param match for a kernel's image, as if it were running
     */
    record Facts(
            Origin origin, @Nullable Build build, @Nullable KernelPackage kernel, Match match) {}

    enum Origin {
        PACKAGE,
        /** A package of a system whose os-release has another ID. */
        DERIVATIVE,
        /** A package of another type. */
        OTHER,
        UNMARKED
    }

    private final AdvisoryIndex index;
    private final Release release;
    private final Distribution distribution;
    private final Instant now;
    private final Kernels kernels;
    private final List<ReleaseAdvisories> advisories;

    /** By identity, since hashing a record costs more than all the rest. The store shares equal records. */
    private final IdentityHashMap<Software, Facts> known = new IdentityHashMap<>();

    private final Map<String, Origin> byNamespace = new HashMap<>();

    PackageMatcher(AdvisoryIndex index, Release release, Instant now, Kernels kernels) {
        this.index = index;
        this.release = release;
        this.distribution = release.distribution();
        this.now = now;
        this.kernels = kernels;
        this.advisories = index.of(release.names());
    }

    Facts facts(Software item) {
        Facts facts = known.get(item);
        if (facts == null) {
            if (known.size() > REMEMBERED) {
                known.clear();
            }
            facts = examine(item);
            known.put(item, facts);
        }
        return facts;
    }

    private Facts examine(Software item) {
        Origin origin = origin(item);
        if (item.getName().isEmpty() || item.getVersion().isEmpty()) {
            return new Facts(origin, null, null, Match.of(CoverageReport.NO_NAME));
        }
        if (isTooLong(item.getName())
                || isTooLong(item.getVersion())
                || isTooLong(item.getSourceName())
                || isTooLong(item.getSourceVersion())) {
            return new Facts(origin, null, null, Match.of(TOO_LONG));
        }
        KernelPackage kernel = KernelPackage.of(distribution, item);
        if (kernel != null && kernel.role() == KernelPackage.Role.OTHER) {
            return new Facts(origin, null, kernel, new Match(null, List.of()));
        }
        Build build = kernel == null ? build(item) : kernels.of(item, kernel, build(item));
        Match match = match(build);
        boolean guessed = distribution.keysOnSource() && item.getSourceName().isEmpty();
        return new Facts(
                origin, build, kernel, guessed ? new Match(CoverageReport.NO_SOURCE, match.vulnerabilities()) : match);
    }

    private static boolean isTooLong(Optional<String> text) {
        return text.isPresent() && text.get().length() > LONGEST_TEXT;
    }

    private Origin origin(Software item) {
        if (item.getPurl().isEmpty()) {
            return Origin.UNMARKED;
        }
        return Platform.packageType(item).equals(distribution.packageType())
                ? byNamespace.computeIfAbsent(
                        Builds.namespace(item),
                        id -> id.isEmpty() || distribution.isCalled(id) ? Origin.PACKAGE : Origin.DERIVATIVE)
                : Origin.OTHER;
    }

    /** A feed that lists binary packages may leave one out, and still name its source. */
    private Build build(Software item) {
        Build build = Builds.of(distribution, item);
        if (distribution.keysOnSource() || isListed(build.name())) {
            return build;
        }
        Build source = Builds.ofSource(distribution, item);
        return isListed(source.name()) ? source : build;
    }

    private boolean isListed(String name) {
        for (ReleaseAdvisories each : advisories) {
            if (each.lists(name)) {
                return true;
            }
        }
        return false;
    }

    Match match(Build build) {
        if (distribution == Distribution.DEBIAN && build.version().contains("~bpo")) {
            Optional<Match> backport = backport(build);
            if (backport.isPresent()) {
                return backport.get();
            }
        }
        if (build.kernel() && !isListed(build.name()) && kernels.isForeign(build)) {
            return Match.of(Gap.doubt("it is not a kernel of " + release.name()));
        }
        return index.match(release, build);
    }

    /** A backport is the next release's package built again, so it has the fixes of that release's version. */
    private Optional<Match> backport(Build build) {
        Matcher version = BACKPORT.matcher(build.version());
        if (!version.matches()) {
            return Optional.empty();
        }
        Release next = new Release(distribution, String.valueOf(Integer.parseInt(version.group(2)) + 1), null);
        Installed original = new Installed(version.group(1), VersionOrder.DPKG, Installed.Precision.EXACT);
        // The next release's kernel moves through several series before that release comes out.
        Match match = index.match(next, new Build(build.name(), original, build.vendor(), "", false));
        if (Gap.NOT_NAMED.equals(match.gap()) && isListed(build.name())) {
            return Optional.of(
                    Match.of(Gap.doubt("it is a backport, and no imported advisory for " + next.name() + " names it")));
        }
        boolean trusted =
                match.gap() != null || ReleaseStatus.doubt(index, next, now).isEmpty();
        Gap outOfDate = Gap.doubt("it is a backport, and the advisories for " + next.name() + " are out of date");
        return Optional.of(new Match(
                trusted ? match.gap() : outOfDate,
                match.vulnerabilities().stream()
                        .map(found -> found.at(build.version()))
                        .toList()));
    }
}
