package io.muster.agent.host;

import io.muster.protocol.internal.SavedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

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
