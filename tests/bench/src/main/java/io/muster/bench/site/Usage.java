package io.muster.bench.site;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What some processes and their descendants have used, as Linux counts it. */
public final class Usage {
    private static final long MILLIS_PER_TICK = 10;

    private Usage() {}

    /** User and system time, with that of children that have ended. */
    public static Duration cpu(Collection<ProcessHandle> roots) {
        long ticks = roots.stream()
                .flatMap(root -> Stream.concat(Stream.of(root), root.descendants()))
                .flatMap(process -> read(process, "stat").stream())
                .flatMap(line -> Stream.of(
                                line.substring(line.lastIndexOf(')') + 2).split(" ", -1))
                        .skip(11)
                        .limit(4))
                .mapToLong(Long::parseLong)
                .sum();
        return Duration.ofMillis(ticks * MILLIS_PER_TICK);
    }

    /** Resident MiB. A descendant counts with its share of common pages, so PostgreSQL's buffers count once. */
    public static long mebibytes(Collection<ProcessHandle> roots) {
        return roots.stream()
                        .mapToLong(root -> kibibytes(root, "Rss:")
                                + root.descendants()
                                        .mapToLong(child -> kibibytes(child, "Pss:"))
                                        .sum())
                        .sum()
                / 1024;
    }

    private static long kibibytes(ProcessHandle process, String field) {
        return read(process, "smaps_rollup").stream()
                .filter(line -> line.startsWith(field))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }

    private static List<String> read(ProcessHandle process, String file) {
        try {
            return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), file));
        } catch (IOException ended) {
            return List.of();
        }
    }
}
