package io.muster.agent.host;

import io.muster.protocol.internal.SavedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads text files however an editor saved them. */
public final class TextFile {
    private TextFile() {}

    /** The file's text, with line feeds for line ends. Bytes that are not valid become U+FFFD. */
    public static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException(file + " is a directory, not a file");
        }
        return SavedText.decode(Files.readAllBytes(file));
    }

    /** The text of a file of the system under a root, whose links stay inside it. Empty when there is none. */
    public static Optional<String> readUnder(Path root, Path path) throws IOException {
        Optional<Path> file = Links.resolve(root, path);
        if (file.isEmpty()) {
            return Optional.empty();
        }
        // A pipe or a device could block for ever, and a link to /dev/null is how a file is masked.
        boolean special = !Files.isRegularFile(file.get()) && !Files.isDirectory(file.get());
        return Optional.of(special ? "" : read(file.get()));
    }

    /** A password or token, without the white space around it. */
    public static String readSecret(Path file) throws IOException {
        String secret = read(file).strip();
        if (secret.isEmpty()) {
            throw new IOException(file + " is empty");
        }
        if (secret.contains("\n")) {
            throw new IOException(file + " must hold the secret alone, on one line");
        }
        return secret;
    }
}
