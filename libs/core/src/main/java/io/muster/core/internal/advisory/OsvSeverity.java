package io.muster.core.internal.advisory;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import us.springett.cvss.Cvss;

/** Finds a record's severity. A distribution's own word outranks CVSS, since it knows how the package is built. */
final class OsvSeverity {
    private static final List<String> NEWEST_FIRST = List.of("CVSS_V4", "CVSS_V3", "CVSS_V2");

    private static final Map<String, Set<String>> BASE_METRICS = Map.of(
            "CVSS_V4", Set.of("CVSS", "AV", "AC", "AT", "PR", "UI", "VC", "VI", "VA", "SC", "SI", "SA"),
            "CVSS_V3", Set.of("CVSS", "AV", "AC", "PR", "UI", "S", "C", "I", "A"),
            "CVSS_V2", Set.of("AV", "AC", "Au", "C", "I", "A"));
    private static final Pattern RED_HAT_RATING =
            Pattern.compile("redhat\\.com/security/updates/classification/?#(\\w+)");

    private OsvSeverity() {}

    static Optional<Severity> of(OsvJson record) {
        return ownWord(record).or(() -> score(record.severity()).map(Severity::ofScore));
    }

    static Optional<Severity> of(OsvJson.Affected affected, boolean onlyOwnWord) {
        return ownWord(affected.severity(), affected.ecosystemSpecific())
                .or(() -> onlyOwnWord
                        ? Optional.empty()
                        : score(affected.severity()).map(Severity::ofScore));
    }

    static Optional<Severity> ownWord(OsvJson record) {
        // AlmaLinux and Rocky Linux give theirs only as "Important: openssh security update".
        String summary = record.summary() == null ? "" : record.summary();
        return ownWord(record.severity(), record.databaseSpecific())
                .or(() -> named(summary.substring(0, Math.max(0, summary.indexOf(':')))))
                .or(() -> redHatRating(record));
    }

    /** Red Hat gives its own only in a link. A CVE's record may hold that link too, and is about other builds. */
    private static Optional<Severity> redHatRating(OsvJson record) {
        if (record.id() != null && Cves.RECORD.matcher(record.id().strip()).matches()) {
            return Optional.empty();
        }
        return OsvJson.items(record.references()).stream()
                .map(reference -> RED_HAT_RATING.matcher(Objects.requireNonNullElse(reference.url(), "")))
                .filter(Matcher::find)
                .flatMap(link -> named(link.group(1)).stream())
                .max(Comparator.naturalOrder());
    }

    /** The highest base score in the newest version of CVSS that the record has. */
    static Optional<Double> score(@Nullable List<OsvJson.Score> scores) {
        return NEWEST_FIRST.stream()
                .flatMap(type -> scoresOfType(scores, type)
                        .flatMap(vector -> baseScore(type, vector).stream())
                        .max(Comparator.naturalOrder())
                        .stream())
                .findFirst();
    }

    private static Optional<Severity> ownWord(
            @Nullable List<OsvJson.Score> scores, OsvJson.@Nullable Specific specific) {
        Stream<Object> words = specific == null
                ? Stream.empty()
                : Stream.of(specific.urgency(), specific.ubuntuPriority(), specific.severity());
        return Stream.concat(scoresOfType(scores, "Ubuntu"), words)
                .flatMap(word -> named(word).stream())
                .findFirst();
    }

    private static Stream<String> scoresOfType(@Nullable List<OsvJson.Score> scores, String type) {
        return OsvJson.items(scores).stream()
                .filter(score -> type.equalsIgnoreCase(score.type()))
                .flatMap(score -> Stream.ofNullable(score.score()));
    }

    private static Optional<Severity> named(@Nullable Object word) {
        return word instanceof String text ? Optional.ofNullable(Severity.named(text)) : Optional.empty();
    }

    /** A vector that cannot be read leaves the advisory unrated, which is better than losing it. */
    private static Optional<Double> baseScore(String type, String vector) {
        // CVSS 4 has one formula, in which threat and environmental metrics count if they are there.
        String base = Stream.of(vector.strip().replaceAll("[()]", "").split("/", -1))
                .filter(metric -> BASE_METRICS.getOrDefault(type, Set.of()).contains(metric.split(":", -1)[0]))
                .collect(Collectors.joining("/"));
        try {
            return Optional.ofNullable(Cvss.fromVector(base))
                    .map(cvss -> cvss.calculateScore().getBaseScore());
        } catch (RuntimeException unreadable) {
            return Optional.empty();
        }
    }
}
