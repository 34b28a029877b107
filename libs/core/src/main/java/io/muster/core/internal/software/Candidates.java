package io.muster.core.internal.software;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.core.internal.version.VersionRange;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The records that hold one keyword. They are arranged on first use, once for all the rules that share it. */
final class Candidates {
    private static final Comparator<Software> STABLE = Comparator.comparing(Software::getSoftwareId)
            .thenComparing(item -> item.getName().orElse(""))
            .thenComparing(item -> item.getVersion().orElse(""));

    private final VersionOrder systemOrder;
    private final List<Software> all = new ArrayList<>();
    private final List<Software> unnamed = new ArrayList<>();
    private final List<Software> unversioned = new ArrayList<>();
    private final Map<VersionOrder, NavigableMap<String, List<Software>>> byVersion = new EnumMap<>(VersionOrder.class);
    private boolean arranged;

    Candidates(VersionOrder systemOrder) {
        this.systemOrder = systemOrder;
    }

    void add(Software item) {
        all.add(item);
    }

    int size() {
        return all.size();
    }

    List<Software> unnamed() {
        arrange();
        return unnamed;
    }

    List<Software> unversioned() {
        arrange();
        return unversioned;
    }

    /** Visits the records until the visitor returns false. */
    void visit(Predicate<Software> visitor) {
        arrange();
        visitEach(all, visitor);
    }

    /** Visits the records in a range of versions until the visitor returns false. */
    void visit(VersionRange range, Predicate<Software> visitor) {
        arrange();
        if (byVersion.isEmpty() && unversioned.size() < all.size()) {
            for (Software item : all) {
                item.getVersion()
                        .ifPresent(version -> byVersion
                                .computeIfAbsent(Platform.orderOf(item, systemOrder), order -> new TreeMap<>(order))
                                .computeIfAbsent(version, key -> new ArrayList<>(1))
                                .add(item));
            }
        }
        byVersion.forEach((order, versions) -> range.visit(versions, order, items -> visitEach(items, visitor)));
    }

    private static boolean visitEach(List<Software> items, Predicate<Software> visitor) {
        for (Software item : items) {
            if (!visitor.test(item)) {
                return false;
            }
        }
        return true;
    }

    private void arrange() {
        if (!arranged) {
            arranged = true;
            all.sort(STABLE);
            for (Software item : all) {
                if (item.getName().isEmpty()) {
                    unnamed.add(item);
                }
                if (item.getVersion().isEmpty()) {
                    unversioned.add(item);
                }
            }
        }
    }
}
