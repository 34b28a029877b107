package io.muster.embedded.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Muster's folders under the XDG Base Directory Specification. */
public final class UserDirectories {
    private UserDirectories() {}

    /** Empty for a user with no home to write in, as a service account may be. */
    public static Optional<Path> of(String variable, String underHome) {
        Optional<Path> base = absolute(variable).or(() -> absolute("HOME").map(home -> home.resolve(underHome)));
        try {
            return base.isEmpty()
                    ? base
                    : Optional.of(PrivateFiles.createDirectories(base.get().resolve("muster")))
                            .filter(Files::isWritable);
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static Optional<Path> absolute(String variable) {
        return Optional.ofNullable(System.getenv(variable)).map(Path::of).filter(Path::isAbsolute);
    }
}
