package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Rates advisories. One that has no rating, as Debian's have none, takes the gravest of its CVEs' ratings. */
final class Ratings {
    private static final List<String> CVE_PREFIXES = List.of("DEBIAN-", "UBUNTU-", "ALPINE-");

    private final Function<String, Optional<Advisory>> advisories;

    Ratings(Function<String, Optional<Advisory>> advisories) {
        this.advisories = advisories;
    }

    Rating of(Advisory advisory) {
        return advisory.getAffected().stream()
                .map(affected -> of(new Entry(advisory, affected), Cves.of(advisory)))
                .min(Rating.WORST_FIRST)
                .orElseGet(() -> advisory.getSeverity()
                        .map(word -> new Rating(Severity.named(word), true))
                        .orElse(Rating.UNRATED));
    }

    /** Rates an entry, as far as it is about these of its CVEs. */
    Rating of(Entry entry, List<String> cves) {
        Optional<Severity> own =
                entry.affected().getSeverity().or(entry.advisory()::getSeverity).map(Severity::named);
        if (own.isPresent()) {
            return new Rating(own.get(), true);
        }
        List<Severity> rated = cves.stream()
                .flatMap(cve -> ofCve(cve, entry.affected()).stream())
                .toList();
        return rated.isEmpty() ? Rating.UNRATED : new Rating(Collections.max(rated), rated.size() == cves.size());
    }

    /** Another distribution's word is about its own build, so only the score is taken from its record. */
    private Optional<Severity> ofCve(String cve, AffectedPackage wanted) {
        String release = wanted.getRelease();
        String ownPrefix = release.split(" ", -1)[0].toUpperCase(Locale.ROOT) + "-";
        List<Advisory> own = records(Stream.of(ownPrefix, ""), cve);
        return own.stream()
                .flatMap(record -> record.getAffected().stream())
                .filter(affected -> affected.getRelease().equals(release)
                        && affected.getName().equals(wanted.getName()))
                .flatMap(affected -> affected.getSeverity().stream())
                .findFirst()
                .or(() -> own.stream()
                        .flatMap(record -> record.getSeverity().stream())
                        .findFirst())
                .map(Severity::named)
                .or(() -> records(CVE_PREFIXES.stream(), cve).stream()
                        .flatMap(record -> record.getScore().stream())
                        .findFirst()
                        .map(Severity::ofScore));
    }

    private List<Advisory> records(Stream<String> prefixes, String cve) {
        return prefixes.flatMap(prefix -> advisories.apply(prefix + cve).stream())
                .toList();
    }
}
