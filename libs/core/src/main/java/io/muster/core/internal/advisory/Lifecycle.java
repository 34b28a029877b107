package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How long a release gets security fixes. A feed does not say: it just stops.
 *
 * @param lastDay of fixes that need no further subscription
 * @param lastPaidDay of those that do, or {@code lastDay} where the feed has none
 * @param kernel the series of its own kernel, such as "6.1"; empty where it is not listed
 */
record Lifecycle(LocalDate released, LocalDate lastDay, LocalDate lastPaidDay, String kernel) {
    private static final Map<String, Lifecycle> BY_RELEASE = load();

    /** Empty for a release that is older or newer than those listed. */
    static Optional<Lifecycle> of(Release release) {
        return Optional.ofNullable(BY_RELEASE.get(release.name()));
    }

    static boolean isOlderThanAll(Release release) {
        return BY_RELEASE.keySet().stream()
                .filter(name -> name.startsWith(release.nameOf("")))
                .allMatch(name -> VersionOrder.RPM.compare(release.name(), name) < 0);
    }

    /** Whether any release ends after {@code from} and no later than {@code to}. */
    static boolean anyEnds(Instant from, Instant to) {
        return BY_RELEASE.values().stream()
                .flatMap(each -> Stream.of(each.lastDay, each.lastPaidDay))
                .anyMatch(day -> !isOver(day, from) && isOver(day, to));
    }

    static boolean isOver(LocalDate day, Instant now) {
        return day.isBefore(LocalDate.ofInstant(now, ZoneOffset.UTC));
    }

    private static Map<String, Lifecycle> load() {
        try (InputStream file = Objects.requireNonNull(Lifecycle.class.getResourceAsStream("releases.csv"))) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split(",", -1))
                    .collect(Collectors.toUnmodifiableMap(
                            row -> row[0],
                            row -> new Lifecycle(
                                    LocalDate.parse(row[1]),
                                    LocalDate.parse(row[2]),
                                    LocalDate.parse(row[3].isEmpty() ? row[2] : row[3]),
                                    row[4])));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
