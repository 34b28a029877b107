package io.muster.fuzz;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What .ci/fuzz and Jazzer call. Jazzer finds its methods by name, so the tests do not depend on it. */
public final class Driver {
    private static Target target;

    private Driver() {}

    /** Takes a directory and targets, or none for all. Writes each one's seeds and prints its name. */
    public static void main(String[] args) throws Exception {
        for (String name : args.length > 1 ? List.of(args).subList(1, args.length) : Targets.names()) {
            List<byte[]> seeds = Targets.named(name).seeds();
            Path corpus = Files.createDirectories(Path.of(args[0], name, "corpus"));
            for (int i = 0; i < seeds.size(); i++) {
                Files.write(corpus.resolve("seed-" + i), seeds.get(i));
            }
            System.out.println(name);
        }
    }

    public static void fuzzerInitialize(String[] args) {
        target = Targets.named(args[0]);
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        target.accepts(input);
    }
}
