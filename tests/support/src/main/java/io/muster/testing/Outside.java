package io.muster.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/** Finds what a test needs from outside the repository. Its absence skips the test, or fails it when CI=true. */
public final class Outside {
    private Outside() {}

    /** The root of the checkout. */
    public static Path project() {
        for (Path dir = Path.of("").toAbsolutePath(); dir != null; dir = dir.getParent()) {
            if (Files.exists(dir.resolve("mvnw"))) {
                return dir;
            }
        }
        throw new IllegalStateException("Tests must run inside the checkout");
    }

    /** A file or folder of outside test data, which lies beside the checkout. */
    public static Path shared(String relative) {
        Path path = project().resolveSibling("shared").resolve(relative);
        return require(Optional.of(path).filter(Files::exists), path + " is absent");
    }

    /** A program on the PATH or in /usr/sbin. */
    public static Path program(String name) {
        String search = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
        Optional<Path> found = Arrays.stream(search.split(File.pathSeparator))
                .map(dir -> Path.of(dir, name))
                .filter(Files::isExecutable)
                .findFirst();
        return require(found, name + " is not installed");
    }

    /** Anything else that may be absent. */
    public static <T> T require(Optional<T> found, String otherwise) {
        return found.orElseGet(
                () -> "true".equals(System.getenv("CI")) ? Assertions.fail(otherwise) : Assumptions.abort(otherwise));
    }
}
