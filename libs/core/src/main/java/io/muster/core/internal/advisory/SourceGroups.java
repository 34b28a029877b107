package io.muster.core.internal.advisory;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Gathers one endpoint's vulnerabilities, so that the packages built from one source share each. */
final class SourceGroups {
    private static final Comparator<Software> BY_IDENTIFIER = Comparator.comparing(Software::getSoftwareId);

    /** The records that have one match, and the kernel that a restart would run. */
    private static final class Members {
        final SortedSet<Software> software = new TreeSet<>(BY_IDENTIFIER);

        @Nullable
        Installed afterRestart;
    }

    /** Equal builds share one match. A feed that lists binary packages gives each its own. */
    private final Map<String, IdentityHashMap<Match, Members>> bySource = new HashMap<>();

    /** Without a record, the match is that of a kernel which runs and is not installed. */
    void add(@Nullable Software item, Match match, @Nullable Installed afterRestart) {
        if (match.vulnerabilities().isEmpty()) {
            return;
        }
        String source = item == null ? "" : source(item, match.vulnerabilities().get(0));
        Members members = bySource.computeIfAbsent(source, key -> new IdentityHashMap<>(2))
                .computeIfAbsent(match, key -> new Members());
        if (item != null) {
            members.software.add(item);
        }
        members.afterRestart = afterRestart;
    }

    List<Vulnerability> vulnerabilities() {
        List<Vulnerability> all = new ArrayList<>();
        for (Map<Match, Members> matches : bySource.values()) {
            List<Vulnerability> found = new ArrayList<>();
            matches.forEach((match, members) -> {
                List<Software> software = List.copyOf(members.software);
                match.vulnerabilities().forEach(each -> found.add(each.in(software, restartMends(each, members))));
            });
            all.addAll(matches.size() == 1 ? found : byAdvisory(found));
        }
        return all;
    }

    private static String source(Software item, Vulnerability found) {
        return Platform.packageType(item).equals("rpm") && item.getSourceName().isPresent()
                ? item.getSourceName().get() + " "
                        + VersionOrder.withoutEpoch(item.getSourceVersion().orElse(""))
                : found.packageName() + " " + VersionOrder.withoutEpoch(found.installedVersion());
    }

    private static boolean restartMends(Vulnerability found, Members members) {
        return members.afterRestart != null
                && found.fixedVersion() != null
                && members.afterRestart.isAtLeast(found.fixedVersion());
    }

    /** The package with the shortest name is as a rule the main one, so it stands for the others. */
    private static Collection<Vulnerability> byAdvisory(List<Vulnerability> found) {
        found.sort(Comparator.comparing(
                        (Vulnerability each) -> each.packageName().length())
                .thenComparing(Vulnerability::packageName)
                .thenComparing(each -> -each.installedVersion().length())
                .thenComparing(each ->
                        each.software().isEmpty() ? "" : each.software().get(0).getSoftwareId()));
        Map<String, Vulnerability> merged = new HashMap<>();
        for (Vulnerability each : found) {
            merged.merge(each.advisory().getId(), each, (main, other) -> {
                SortedSet<Software> software = new TreeSet<>(BY_IDENTIFIER);
                software.addAll(main.software());
                software.addAll(other.software());
                return main.in(List.copyOf(software), main.restartMends() || other.restartMends());
            });
        }
        return merged.values();
    }
}
