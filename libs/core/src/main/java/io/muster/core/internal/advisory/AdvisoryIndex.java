package io.muster.core.internal.advisory;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The advisories in force, by release and package. Safe to read from any thread while another updates it. */
public final class AdvisoryIndex {
    /** The records that rate one CVE go by its ID, bare or with the prefix of a distribution. */
    private static final List<String> CVE_PREFIXES = List.of("DEBIAN-", "UBUNTU-", "ALPINE-", "");

    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Map<String, Advisory> byId = new ConcurrentHashMap<>();
    private final Map<String, Map<String, PackageAdvisories>> byRelease = new HashMap<>();

    /** An advisory's entry that a version falls under. */
    record Hit(Advisory advisory, AffectedPackage affected, Installed.Comparison comparison) {}

    /** Adds or replaces an advisory or, given null as on the topic, removes it. */
    public void update(String id, @Nullable Advisory given) {
        Advisory advisory = given == null ? null : compact(given);
        lock.writeLock().lock();
        try {
            Advisory previous = advisory == null ? byId.remove(id) : byId.put(id, advisory);
            if (previous != null) {
                previous.getAffected().forEach(affected -> unlist(previous, affected));
            }
            if (advisory != null) {
                for (AffectedPackage affected : advisory.getAffected()) {
                    byRelease
                            .computeIfAbsent(affected.getRelease(), release -> new HashMap<>())
                            .computeIfAbsent(affected.getName(), name -> new PackageAdvisories())
                            .add(advisory, affected);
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
                        List.copyOf(entry.getVersions())))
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

    private void unlist(Advisory advisory, AffectedPackage affected) {
        byRelease.computeIfPresent(affected.getRelease(), (release, packages) -> {
            packages.computeIfPresent(affected.getName(), (name, listed) -> listed.remove(advisory) ? listed : null);
            return packages.isEmpty() ? null : packages;
        });
    }

    /** A live view, in no order. */
    public Collection<Advisory> all() {
        return Collections.unmodifiableCollection(byId.values());
    }

    public Optional<Advisory> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** The advisories that apply to software on a system. */
    public Exposure match(Platform platform, Collection<Software> software) {
        return new InventoryMatcher(this).match(platform, software);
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

    boolean covers(String release) {
        return byRelease.containsKey(release);
    }

    boolean lists(String release, String name) {
        return byRelease.getOrDefault(release, Map.of()).containsKey(name);
    }

    List<Hit> hits(String release, String name, Installed installed) {
        PackageAdvisories listed = byRelease.getOrDefault(release, Map.of()).get(name);
        return listed == null ? List.of() : listed.hits(installed);
    }

    /** An advisory with no rating, as Debian's are, takes the gravest of its CVEs' ratings. */
    Rating rate(Hit hit) {
        Optional<Severity> own =
                hit.affected().getSeverity().or(hit.advisory()::getSeverity).map(Severity::named);
        if (own.isPresent()) {
            return new Rating(own.get(), true);
        }
        List<String> cves = hit.advisory().getAliases().stream()
                .filter(alias -> alias.startsWith("CVE-"))
                .toList();
        List<Severity> rated = new ArrayList<>();
        cves.forEach(cve -> severityOf(cve, hit.affected()).ifPresent(rated::add));
        return rated.isEmpty()
                ? new Rating(null, false)
                : new Rating(Collections.max(rated), rated.size() == cves.size());
    }

    private Optional<Severity> severityOf(String cve, AffectedPackage wanted) {
        Optional<String> general = Optional.empty();
        for (String prefix : CVE_PREFIXES) {
            Advisory record = byId.get(prefix + cve);
            if (record == null) {
                continue;
            }
            for (AffectedPackage affected : record.getAffected()) {
                if (affected.getSeverity().isPresent()
                        && affected.getRelease().equals(wanted.getRelease())
                        && affected.getName().equals(wanted.getName())) {
                    return affected.getSeverity().map(Severity::named);
                }
            }
            general = general.or(record::getSeverity);
        }
        return general.map(Severity::named);
    }

    /** The advisories of one package in one release. A fleet has few versions of it, so their hits are remembered. */
    private static final class PackageAdvisories {
        private static final int REMEMBERED_VERSIONS = 64;

        private record Listing(Advisory advisory, List<AffectedPackage> entries) {}

        private final Map<String, Listing> listings = new HashMap<>();
        private final Map<Installed, List<Hit>> remembered = new ConcurrentHashMap<>();

        void add(Advisory advisory, AffectedPackage affected) {
            listings.computeIfAbsent(advisory.getId(), id -> new Listing(advisory, new ArrayList<>(1)))
                    .entries()
                    .add(affected);
            remembered.clear();
        }

        /** Returns whether any advisory is left. */
        boolean remove(Advisory advisory) {
            listings.remove(advisory.getId());
            remembered.clear();
            return !listings.isEmpty();
        }

        List<Hit> hits(Installed installed) {
            if (remembered.size() > REMEMBERED_VERSIONS) {
                remembered.clear();
            }
            return remembered.computeIfAbsent(installed, this::compare);
        }

        private List<Hit> compare(Installed installed) {
            List<Hit> hits = new ArrayList<>();
            for (Listing listing : listings.values()) {
                for (AffectedPackage affected : listing.entries()) {
                    installed.against(affected).ifPresent(why -> hits.add(new Hit(listing.advisory(), affected, why)));
                }
            }
            return hits;
        }
    }
}
