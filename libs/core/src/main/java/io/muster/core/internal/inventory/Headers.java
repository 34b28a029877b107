package io.muster.core.internal.inventory;

import io.muster.schemas.InventoryReport;
import io.muster.schemas.SystemInfo;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.SnapshotMark;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The header that an inventory has after a report. No kernel is kept from before, since another may run by now. */
final class Headers {
    private static final int MAX_MARKS = 16;

    private Headers() {}

    static InventoryHeader first(InventoryReport snapshot) {
        Instant time = snapshot.getReceivedAt();
        List<SnapshotMark> marks = List.of(mark(snapshot, false));
        return new InventoryHeader(
                snapshot.getEpoch(),
                snapshot.getLastEid(),
                time,
                time,
                time,
                snapshot.getConnection(),
                system(snapshot.getSystem(), marks, time),
                marks,
                snapshot.getTagsToFollow(),
                snapshot.getKernel().orElse(null));
    }

    static InventoryHeader afterSnapshot(InventoryHeader before, InventoryReport snapshot) {
        Instant time = snapshot.getReceivedAt();
        List<SnapshotMark> marks = marks(before, snapshot);
        return new InventoryHeader(
                snapshot.getEpoch(),
                snapshot.getLastEid(),
                time,
                time,
                before.getBaselineAt(),
                snapshot.getConnection(),
                system(snapshot.getSystem().or(before::getSystem), marks, time),
                marks,
                snapshot.getTagsToFollow(),
                snapshot.getKernel().orElse(null));
    }

    static InventoryHeader advanced(InventoryHeader before, InventoryReport report, long lastEid) {
        Instant time = report.getReceivedAt().isAfter(before.getAsOf()) ? report.getReceivedAt() : before.getAsOf();
        return new InventoryHeader(
                before.getEpoch(),
                lastEid,
                time,
                before.getSnapshotAt(),
                before.getBaselineAt(),
                report.getConnection(),
                system(report.getSystem().or(before::getSystem), before.getMarks(), time),
                before.getMarks(),
                report.getTagsToFollow(),
                report.getKernel().orElse(null));
    }

    /** The flag follows from the marks, so it clears by itself once a single machine is left. */
    private static @Nullable SystemInfo system(Optional<SystemInfo> reported, List<SnapshotMark> marks, Instant time) {
        boolean cloned = Clones.suspected(marks, time);
        if (reported.isEmpty() && !cloned) {
            return null;
        }
        return reported.map(SystemInfo::newBuilder)
                .orElseGet(SystemInfo::newBuilder)
                .setCloned(cloned)
                .build();
    }

    /** A routine snapshot of the same machine leaves no mark, so that it pushes no evidence out. */
    private static List<SnapshotMark> marks(InventoryHeader before, InventoryReport snapshot) {
        boolean sameEpoch = snapshot.getEpoch() == before.getEpoch();
        SnapshotMark mark = mark(snapshot, sameEpoch && snapshot.getLastEid() < before.getLastEid());
        boolean routine = sameEpoch
                && !mark.getRewound()
                && !mark.getRival()
                && !Clones.differ(mark.getDeviceId(), before.getSystem().flatMap(SystemInfo::getDeviceId));
        if (routine) {
            return before.getMarks();
        }
        List<SnapshotMark> marks = new ArrayList<>(before.getMarks());
        marks.add(mark);
        return List.copyOf(marks.subList(Math.max(0, marks.size() - MAX_MARKS), marks.size()));
    }

    private static SnapshotMark mark(InventoryReport snapshot, boolean rewound) {
        return new SnapshotMark(
                snapshot.getReceivedAt(),
                snapshot.getEpoch(),
                snapshot.getSystem().flatMap(SystemInfo::getDeviceId).orElse(null),
                rewound,
                snapshot.getRival());
    }
}
