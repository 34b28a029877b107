package io.muster.agent.source;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What tells that a file has changed without reading it. */
record FileStamp(
        Path file, long size, Instant modified, @Nullable Object inode) {
    private static final Duration FINE_TICK = Duration.ofMillis(20);
    private static final Duration COARSE_TICK = Duration.ofSeconds(2);

    static Optional<FileStamp> of(Path file) throws IOException {
        try {
            return Optional.of(of(file, Files.readAttributes(file, BasicFileAttributes.class)));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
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
