package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.schemas.internal.AffectedRange;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps of an OSV record what matching needs. Throws {@link IllegalArgumentException} for one that is broken. */
final class OsvConverter {
    private static final Pattern ID = Pattern.compile("[\\x21-\\x7E]{1,200}");

    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Cntrl}]+");
    private static final int LONGEST_SUMMARY = 200;

    private OsvConverter() {}

    static OsvRecord convert(OsvJson json, Predicate<String> wantedRelease) {
        String id = json.id() == null ? "" : json.id().strip();
        if (!ID.matcher(id).matches()) {
            throw new IllegalArgumentException("not an OSV record: it needs an \"id\" of up to 200 ASCII characters");
        }
        try {
            Instant modified = time("modified", json.modified());
            if (json.withdrawn() != null && !json.withdrawn().isBlank()) {
                return new OsvRecord(id, modified, true, null);
            }
            Advisory advisory = advisory(id, modified, json, wantedRelease);
            // A CVE's own record may name no package and still rate the advisories that fix it.
            boolean rates =
                    Cves.RECORD.matcher(id).matches() && advisory.getSeverity().isPresent();
            return new OsvRecord(
                    id, modified, false, rates || !advisory.getAffected().isEmpty() ? advisory : null);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(id + ": " + e.getMessage(), e);
        }
    }

    private static Advisory advisory(String id, Instant modified, OsvJson json, Predicate<String> wantedRelease) {
        boolean rated = OsvSeverity.ownWord(json).isPresent();
        Advisory.Builder advisory = Advisory.newBuilder()
                .setId(id)
                .setModified(modified)
                .setPublished(json.published() == null ? modified : time("published", json.published()))
                .setSummary(summary(json))
                .setAliases(aliases(id, json))
                .setAffected(OsvJson.items(json.affected()).stream()
                        .flatMap(affected -> affected(affected, rated, wantedRelease).stream())
                        .distinct()
                        .toList());
        OsvSeverity.of(json).map(Severity::word).ifPresent(advisory::setSeverity);
        OsvSeverity.score(json.severity()).ifPresent(advisory::setScore);
        return advisory.build();
    }

    private static Optional<AffectedPackage> affected(
            OsvJson.Affected affected, boolean rated, Predicate<String> wantedRelease) {
        OsvJson.Name name = affected.name();
        if (name == null || name.ecosystem() == null) {
            return Optional.empty();
        }
        String packageName = Objects.requireNonNullElse(name.name(), "").strip();
        return OsvEcosystem.of(name.ecosystem().strip())
                .filter(ecosystem ->
                        wantedRelease.test(ecosystem.release()) || wantedRelease.test(ecosystem.mainRelease()))
                .map(ecosystem -> entry(affected, ecosystem, packageName, rated))
                .filter(entry ->
                        !entry.getRanges().isEmpty() || !entry.getVersions().isEmpty());
    }

    /** With {@code rated}, the distribution has rated the whole advisory, and a package's score does not replace that. */
    private static AffectedPackage entry(
            OsvJson.Affected affected, OsvEcosystem ecosystem, String name, boolean rated) {
        String release = ecosystem.release();
        VersionOrder order = ecosystem.distribution().order();
        if (name.isEmpty()) {
            throw new IllegalArgumentException("a package of " + release + " has no name");
        }
        List<AffectedRange> ranges = OsvJson.items(affected.ranges()).stream()
                .flatMap(range -> OsvRanges.of(range, order).stream())
                .toList();
        List<String> outsideRanges = OsvJson.items(affected.versions()).stream()
                .filter(version ->
                        ranges.stream().noneMatch(new Installed(version, order, Installed.Precision.EXACT)::isIn))
                .toList();
        AffectedPackage.Builder entry = AffectedPackage.newBuilder()
                .setRelease(release)
                .setName(name)
                .setRanges(ranges)
                .setVersions(outsideRanges)
                .setVariant(ecosystem.variant())
                .setSubscription(subscription(affected, ecosystem));
        OsvSeverity.of(affected, rated).map(Severity::word).ifPresent(entry::setSeverity);
        return entry.build();
    }

    /** Ubuntu files free fixes under Pro once a release has only Pro left, and says for each which it is. */
    private static @Nullable String subscription(OsvJson.Affected affected, OsvEcosystem ecosystem) {
        OsvJson.Specific specific = affected.ecosystemSpecific();
        String availability = specific != null && specific.availability() instanceof String text ? text : "";
        if (availability.startsWith("No subscription")) {
            return null;
        }
        return availability.contains(OsvEcosystem.UBUNTU_PRO) ? OsvEcosystem.UBUNTU_PRO : ecosystem.subscription();
    }

    /** Before the schema had "upstream", distributions listed the CVEs that an advisory fixes under "related". */
    private static List<String> aliases(String id, OsvJson json) {
        Set<String> names = new TreeSet<>(OsvJson.items(json.aliases()));
        names.addAll(OsvJson.items(json.upstream()));
        Matcher cve = Cves.RECORD.matcher(id);
        if (cve.matches()) {
            names.add(cve.group(1));
        } else if (names.stream().noneMatch(name -> Cves.RECORD.matcher(name).matches())) {
            OsvJson.items(json.related()).stream()
                    .filter(name -> Cves.RECORD.matcher(name).matches())
                    .forEach(names::add);
        }
        // A USN may name its CVEs only as UBUNTU-CVE-….
        List.copyOf(names).stream()
                .map(Cves.RECORD::matcher)
                .filter(Matcher::matches)
                .forEach(named -> names.add(named.group(1)));
        names.remove(id);
        return List.copyOf(names);
    }

    private static String summary(OsvJson json) {
        String given = json.summary() == null || json.summary().isBlank() ? json.details() : json.summary();
        String text = SPACE.matcher(Objects.requireNonNullElse(given, ""))
                .replaceAll(" ")
                .strip();
        return text.codePointCount(0, text.length()) <= LONGEST_SUMMARY
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_SUMMARY - 3)) + "...";
    }

    private static Instant time(String field, @Nullable String text) {
        String complaint = "\"" + field + "\" must be an RFC 3339 time, such as 2024-07-01T09:19:34Z";
        if (text == null || !text.strip().matches("\\d{4}-.*")) {
            throw new IllegalArgumentException(complaint);
        }
        try {
            return OffsetDateTime.parse(text.strip().replace(' ', 'T'))
                    .toInstant()
                    .truncatedTo(ChronoUnit.MILLIS);
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(complaint, e);
        }
    }
}
