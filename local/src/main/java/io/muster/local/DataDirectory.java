package io.muster.local;

import io.muster.embedded.internal.PrivateFiles;
import io.muster.embedded.internal.StartException;
import io.muster.embedded.internal.UserDirectories;
import io.muster.protocol.internal.SavedText;
import io.muster.runtime.internal.http.Secrets;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** Everything that one instance stores, held by one process at a time. */
final class DataDirectory implements AutoCloseable {
    private static final String FORMAT = "1";

    private final Path root;
    private final FileChannel lock;

    private DataDirectory(Path root, FileChannel lock) {
        this.root = root;
        this.lock = lock;
    }

    static DataDirectory open(Path path) throws IOException {
        // Kafka splits its directories at commas, and PostgreSQL's tools pass theirs through a shell.
        if (!path.toAbsolutePath().toString().matches("[^,\"$`\\\\\\p{Cc}]*")) {
            throw new StartException("The data directory's path holds one of , \" $ ` \\ or a control character,"
                    + " which Kafka or PostgreSQL would misread. Choose another with --data.");
        }
        Path root;
        FileChannel lock;
        try {
            root = PrivateFiles.createDirectories(path).toRealPath();
            lock = FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        } catch (FileSystemException e) {
            throw new StartException(
                    path + " is not a directory that this user can write to. Choose another with --data.", e);
        }
        // The system drops the lock when its process dies, however it dies.
        if (lock.tryLock() == null) {
            lock.close();
            throw new StartException("The data directory " + root
                    + " is in use by another Muster. Stop that one, or choose another directory with --data.");
        }
        DataDirectory directory = new DataDirectory(root, lock);
        directory.checkFormat();
        Files.deleteIfExists(directory.resolve("instance.json"));
        return directory;
    }

    Path root() {
        return root;
    }

    Path resolve(String name) {
        return root.resolve(name);
    }

    /** The secret in a file, which is made if it is missing. */
    String secret(String name) throws IOException {
        Path file = resolve(name);
        if (!Files.exists(file)) {
            PrivateFiles.write(file, Secrets.generate() + "\n");
        }
        String secret = SavedText.decode(Files.readAllBytes(file)).strip();
        if (!secret.matches("[!-~]+")) {
            throw new StartException(
                    file + " must hold one word of ASCII. Mend it, or delete it to get a new random secret.");
        }
        return secret;
    }

    /** Tells the command line where this instance listens. */
    void announce(Listeners listeners) throws IOException {
        JsonObject instance = new JsonObject()
                .put("url", listeners.url())
                .put("kafka", listeners.kafkaAddress())
                .put("ptTls", listeners.ptTlsAddress())
                .put("radius", listeners.radiusAddress())
                .put("pid", ProcessHandle.current().pid());
        PrivateFiles.write(resolve("instance.json"), instance.encodePrettily() + "\n");
        Optional<Path> state = UserDirectories.of("XDG_STATE_HOME", ".local/state");
        if (state.isPresent()) {
            PrivateFiles.write(state.get().resolve("last-data-dir"), root + "\n");
        }
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(resolve("instance.json"));
        lock.close();
    }

    private void checkFormat() throws IOException {
        Path file = resolve("format");
        if (!Files.exists(file)) {
            PrivateFiles.write(file, FORMAT + "\n");
        } else if (!Files.readString(file).strip().equals(FORMAT)) {
            throw new StartException("The data directory " + root
                    + " was written by a later release of Muster. Run that release, or choose another with --data.");
        }
    }
}
