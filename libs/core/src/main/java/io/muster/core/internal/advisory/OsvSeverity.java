package io.muster.core.internal.advisory;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import us.springett.cvss.Cvss;

/** Finds a record's severity. A distribution's own word outranks CVSS, since it knows how the package is built. */
final class OsvSeverity {
    private static final List<String> NEWEST_FIRST = List.of("CVSS_V4", "CVSS_V3", "CVSS_V2");

    private OsvSeverity() {}

    static Optional<Severity> of(OsvJson record) {
        // AlmaLinux and Rocky Linux give theirs only as "Important: openssh security update".
        String summary = record.summary() == null ? "" : record.summary();
        Optional<Severity> heading = named(summary.substring(0, Math.max(0, summary.indexOf(':'))));
        return ownWord(record.severity(), record.databaseSpecific())
                .or(() -> heading)
                .or(() -> score(record.severity()).map(Severity::ofScore));
    }

    static Optional<Severity> of(OsvJson.Affected affected) {
        return ownWord(affected.severity(), affected.ecosystemSpecific())
                .or(() -> score(affected.severity()).map(Severity::ofScore));
    }

    /** The highest base score in the newest version of CVSS that the record has. */
    static Optional<Double> score(@Nullable List<OsvJson.Score> scores) {
        return NEWEST_FIRST.stream()
                .flatMap(
                        type -> scoresOfType(scores, type)
                                .flatMap(vector -> baseScore(vector).stream())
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
    private static Optional<Double> baseScore(String vector) {
        try {
            return Optional.ofNullable(Cvss.fromVector(vector.strip()))
                    .map(cvss -> cvss.calculateScore().getBaseScore());
        } catch (RuntimeException unreadable) {
            return Optional.empty();
        }
    }
}
