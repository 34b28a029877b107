package io.muster.agent.host;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.muster.protocol.Bytes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Where one agent keeps what must outlast it. Only its user can read the files, and only one agent uses them. */
public final class StateDirectory implements Closeable {
    private static final int CHUNK = 64 * 1024;

    private final Path directory;
    private final FileChannel lock;

    private StateDirectory(Path directory, FileChannel lock) {
        this.directory = directory;
        this.lock = lock;
    }

    public static StateDirectory open(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectories(directory, mode("rwx------"));
        }
        FileChannel lock = FileChannel.open(directory.resolve("lock"), Set.of(CREATE, WRITE), mode("rw-------"));
        if (!tryLock(lock)) {
            lock.close();
            throw new IOException("another muster-agent is using " + directory + "; stop it or give another --state");
        }
        return new StateDirectory(directory, lock);
    }

    public Path resolve(String name) {
        return directory.resolve(name);
    }

    /** Writes a file so that a crash leaves either the old contents or the new. */
    public void replace(String name, Bytes contents) throws IOException {
        Path fresh = resolve(name + ".new");
        Files.deleteIfExists(fresh);
        try (FileChannel channel = FileChannel.open(fresh, Set.of(CREATE_NEW, WRITE), mode("rw-------"))) {
            writeDurably(channel, 0, contents);
        }
        Files.move(fresh, resolve(name), StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel entries = FileChannel.open(directory, READ)) {
            entries.force(true);
        }
    }

    /** Writes into a file that exists, and returns once the bytes are on disk. */
    public void writeAt(String name, long position, Bytes bytes) throws IOException {
        try (FileChannel channel = FileChannel.open(resolve(name), WRITE)) {
            if (channel.size() < position) {
                throw new IOException(resolve(name) + " has been cut short");
            }
            writeDurably(channel, position, bytes);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }

    private static FileAttribute<?> mode(String permissions) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
    }

    private static boolean tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private static void writeDurably(FileChannel channel, long position, Bytes bytes) throws IOException {
        // In pieces, since the JDK keeps a native buffer as large as the largest write.
        for (int done = 0; done < bytes.length(); ) {
            Bytes piece = bytes.slice(done, Math.min(done + CHUNK, bytes.length()));
            done += channel.write(piece.asBuffer(), position + done);
        }
        channel.force(false);
    }
}
