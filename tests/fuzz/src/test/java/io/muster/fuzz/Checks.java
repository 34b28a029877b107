package io.muster.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.protocol.Bytes;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** What the targets share. AssertJ is left out of their path, where it would cost more than most parsers. */
public final class Checks {
    private Checks() {}

    /**
     * Gives nothing if the parser throws its stated exception. Where that is one of the JDK's, a subclass does not
     * count: a NumberFormatException has leaked, and its message is not ours.
     */
    public static <T> Optional<T> attempt(Class<? extends Exception> stated, Callable<T> parser) throws Exception {
        try {
            return Optional.of(parser.call());
        } catch (Exception e) {
            if (stated.getName().startsWith("java.") ? e.getClass() != stated : !stated.isInstance(e)) {
                throw e;
            }
            require(e.getMessage() != null && !e.getMessage().isBlank(), "a refusal names its cause");
            return Optional.empty();
        }
    }

    public static void same(Object expected, Object actual) {
        if (!expected.equals(actual)) {
            throw new AssertionError("Expected " + expected + "\n but got " + actual);
        }
    }

    public static void require(boolean holds, String claim) {
        if (!holds) {
            throw new AssertionError("It does not hold that " + claim);
        }
    }

    public static List<byte[]> texts(String... seeds) {
        return Stream.of(seeds).map(text -> text.getBytes(UTF_8)).toList();
    }

    public static List<byte[]> arrays(Stream<Bytes> seeds) {
        return seeds.map(Bytes::toArray).toList();
    }
}
