package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The advisories in force, by release and package. Safe to read from any thread while another updates it. */
public final class AdvisoryIndex {
    /** The name of the setting for {@link #AdvisoryIndex(Duration)}, and its default. */
    public static final String MAX_AGE = "muster.advisories.max-age";

    public static final String DEFAULT_MAX_AGE = "P90D";

    /** Builds and their vulnerabilities, together. */
    private static final int REMEMBERED = 200_000;

    private record Question(Release release, Build build) {}

    private final Duration maxAge;
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, Advisory> byId = new ConcurrentHashMap<>();
    private final Map<String, ReleaseAdvisories> byRelease = new HashMap<>();
    private final Ratings ratings = new Ratings(this::find);

    /** A fleet has few versions of a package, so what was found for each is kept until the advisories change. */
    private final Map<Question, Match> remembered = new ConcurrentHashMap<>();

    private final AtomicLong rememberedSize = new AtomicLong();
    private final Map<String, String> newestSeries = new ConcurrentHashMap<>();

    /** A release for which nothing has been published for longer than {@code maxAge} cannot be checked. */
    public AdvisoryIndex(Duration maxAge) {
        if (maxAge.isNegative() || maxAge.isZero()) {
            throw new IllegalArgumentException(MAX_AGE + " must be above zero");
        }
        this.maxAge = maxAge;
    }

    /** Adds or replaces an advisory or, given null as on the topic, removes it. */
    public void update(String id, @Nullable Advisory given) {
        Advisory advisory = given == null ? null : compact(given);
        lock.writeLock().lock();
        try {
            forgetMatches();
            Advisory previous = advisory == null ? byId.remove(id) : byId.put(id, advisory);
            if (previous != null) {
                for (AffectedPackage affected : previous.getAffected()) {
                    byRelease.computeIfPresent(affected.getRelease(), (name, release) -> {
                        release.remove(new Entry(previous, affected));
                        return release.isEmpty() ? null : release;
                    });
                }
            }
            if (advisory != null) {
                for (AffectedPackage affected : advisory.getAffected()) {
                    byRelease
                            .computeIfAbsent(affected.getRelease(), name -> new ReleaseAdvisories())
                            .add(new Entry(advisory, affected));
                }
            }
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** An export repeats the same few names a hundred thousand times, and most of its lists are empty. */
    private static Advisory compact(Advisory advisory) {
        List<AffectedPackage> affected = advisory.getAffected().stream()
                .map(entry -> new AffectedPackage(
                        entry.getRelease().intern(),
                        entry.getName().intern(),
                        entry.getSeverity().map(String::intern).orElse(null),
                        List.copyOf(entry.getRanges()),
                        List.copyOf(entry.getVersions()),
                        entry.getVariant().map(String::intern).orElse(null),
                        entry.getSubscription().map(String::intern).orElse(null)))
                .toList();
        return new Advisory(
                advisory.getId(),
                advisory.getPublished(),
                advisory.getModified(),
                advisory.getSummary(),
                List.copyOf(advisory.getAliases()),
                advisory.getSeverity().map(String::intern).orElse(null),
                advisory.getScore().orElse(null),
                affected);
    }

    /** A live view, in no order. */
    public Collection<Advisory> all() {
        return Collections.unmodifiableCollection(byId.values());
    }

    public Optional<Advisory> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** The gravest rating that an advisory has on any endpoint. */
    public Rating rate(Advisory advisory) {
        return ratings.of(advisory);
    }

    /** Whether a release ended, or its feed grew too old, after {@code from} and no later than {@code to}. */
    public boolean coverageEnds(Instant from, Instant to) {
        return Lifecycle.anyEnds(from, to)
                || reading(() -> byRelease.values().stream()
                        .flatMap(release -> release.lastPublished(to).stream())
                        .anyMatch(published -> !isTooOld(published, from) && isTooOld(published, to)));
    }

    /** The methods below may only be called by work that is run here. */
    <T> T reading(Supplier<T> work) {
        lock.readLock().lock();
        try {
            return work.get();
        } finally {
            lock.readLock().unlock();
        }
    }

    boolean isTooOld(Instant published, Instant now) {
        return Duration.between(published, now).compareTo(maxAge) > 0;
    }

    /** Those of the named releases that have any advisories. */
    List<ReleaseAdvisories> of(List<String> releases) {
        return releases.stream()
                .flatMap(name -> Stream.ofNullable(byRelease.get(name)))
                .toList();
    }

    List<Entry> entries(List<String> releases, String name) {
        return of(releases).stream().flatMap(release -> release.entries(name)).toList();
    }

    Ratings ratings() {
        return ratings;
    }

    Match match(Release release, Build build) {
        if (rememberedSize.get() > REMEMBERED) {
            forgetMatches();
        }
        return remembered.computeIfAbsent(new Question(release, build), question -> {
            Match match = new BuildMatcher(this, release, build).match();
            rememberedSize.addAndGet(1L + match.vulnerabilities().size());
            return match;
        });
    }

    /** The newest series in which a kernel's source has a fix, such as "6.1"; empty if it has none. */
    String newestSeries(Release release, String name) {
        if (of(release.names()).stream().noneMatch(advisories -> advisories.lists(name))) {
            return "";
        }
        return newestSeries.computeIfAbsent(
                release.name() + " " + name,
                key -> entries(release.names(), name).stream()
                        .flatMap(entry -> Stream.ofNullable(entry.fix()))
                        .map(Kernels::series)
                        .max(VersionOrder.RPM)
                        .orElse(""));
    }

    private void forgetMatches() {
        // Clearing takes as long as the map was ever large, and an import comes here for each record.
        if (!remembered.isEmpty()) {
            remembered.clear();
        }
        rememberedSize.set(0);
        newestSeries.clear();
    }
}
