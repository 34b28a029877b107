package io.muster.agent.events;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import io.muster.agent.source.Evidence;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The event log in the state directory. An append is on disk before the header counts it, and the header before any
 * server hears of it. So a crash loses only events that were never sent, and a file that lost more is seen as damaged.
 */
final class LogFile implements Closeable {
    private static final int CHUNK = 64 * 1024;

    private final Path directory;
    private final Path file;
    private final String device;
    private final FileChannel lock;
    private long length;

    private LogFile(Path directory, String device, FileChannel lock) {
        this.directory = directory;
        this.file = directory.resolve("events.log");
        this.device = device;
        this.lock = lock;
    }

    /** Takes the state directory for this process alone. */
    static LogFile open(Path directory, String device) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(
                    directory, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        }
        FileChannel lock = FileChannel.open(directory.resolve("lock"), CREATE, WRITE);
        if (!tryLock(lock)) {
            lock.close();
            throw new IOException("another muster-agent is using " + directory + "; stop it or give another --state");
        }
        return new LogFile(directory, device, lock);
    }

    /** The stored log, or empty when a new epoch must start, for the reason given to {@code why}. */
    Optional<EventLog> load(Consumer<String> why) throws IOException {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            LogFormat.Contents contents = LogFormat.read(Bytes.wrap(Files.readAllBytes(file)));
            if (contents.device().equals(device)) {
                length = contents.length();
                return Optional.of(contents.log());
            }
            why.accept("the event log was written on another machine");
        } catch (MalformedException | IllegalArgumentException | IndexOutOfBoundsException e) {
            why.accept("the event log is damaged (" + e.getMessage() + ")");
        }
        return Optional.empty();
    }

    /** Replaces the file, all at once, with the start of an epoch. */
    void start(long epoch, List<Evidence> baseline) throws IOException {
        Bytes contents = LogFormat.newFile(epoch, device, baseline);
        Path fresh = directory.resolve("events.log.new");
        try (FileChannel channel = FileChannel.open(fresh, CREATE, WRITE, TRUNCATE_EXISTING)) {
            write(channel, 0, contents);
        }
        Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel entries = FileChannel.open(directory, READ)) {
            entries.force(true);
        }
        length = contents.length();
    }

    void append(List<Change> changes) throws IOException {
        Bytes block = LogFormat.changes(changes);
        long next = length + block.length();
        try (FileChannel channel = FileChannel.open(file, WRITE)) {
            channel.truncate(length);
            write(channel, length, block);
            write(channel, LogFormat.LENGTH_OFFSET, Bytes.wrap(ByteBuffer.allocate(Long.BYTES).putLong(next).array()));
        }
        length = next;
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private static void write(FileChannel channel, long position, Bytes bytes) throws IOException {
        // In pieces, since the JDK keeps a native buffer as large as the largest write.
        for (int done = 0; done < bytes.length(); ) {
            Bytes piece = bytes.slice(done, Math.min(done + CHUNK, bytes.length()));
            done += channel.write(piece.asBuffer(), position + done);
        }
        channel.force(false);
    }
}
