package io.muster.agent.source;

import io.muster.agent.host.Links;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What tells that a file has changed without reading it. */
record FileStamp(
        Path file, long size, Instant modified, @Nullable Object inode) {
    private static final Duration FINE_TICK = Duration.ofMillis(20);
    private static final Duration COARSE_TICK = Duration.ofSeconds(2);

    /** The stamp of a database's file, wherever links lead within the root. Empty only if its name is absent. */
    static Optional<FileStamp> under(Path root, Path path) throws IOException {
        Optional<Path> file = Links.resolveStrictly(root, path);
        if (file.isEmpty()) {
            return Optional.empty();
        }
        try {
            BasicFileAttributes attributes = Files.readAttributes(file.get(), BasicFileAttributes.class);
            if (!attributes.isRegularFile()) {
                throw new IOException(
                        path + (attributes.isDirectory() ? " is a directory, not a file" : " is not a regular file"));
            }
            return Optional.of(of(file.get(), attributes));
        } catch (NoSuchFileException removedMeanwhile) {
            return Optional.empty();
        }
    }

    /** The time of the last change among some stamps, of which there is at least one. */
    static Instant latest(List<FileStamp> stamps) {
        return stamps.stream()
                .map(FileStamp::modified)
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    static FileStamp of(Path file, BasicFileAttributes attributes) {
        return new FileStamp(
                file, attributes.size(), attributes.lastModifiedTime().toInstant(), attributes.fileKey());
    }

    /** False while a second write could still fall in the same tick of the file system's clock, and so go unseen. */
    boolean isSettled(Instant now) {
        Duration tick = modified.equals(modified.truncatedTo(ChronoUnit.SECONDS)) ? COARSE_TICK : FINE_TICK;
        return Duration.between(modified, now).abs().compareTo(tick) > 0;
    }
}
