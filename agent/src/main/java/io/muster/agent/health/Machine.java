package io.muster.agent.health;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.muster.agent.host.TextFile;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files, processes and programs of the system that is reported on. What cannot be seen is an exception. */
record Machine(Path root, Programs programs) {
    /** Fixed, so that nobody's PATH decides what answers for the firewall. */
    private static final List<String> PROGRAM_DIRECTORIES =
            List.of("usr/sbin", "usr/bin", "sbin", "bin", "usr/local/sbin", "usr/local/bin");

    static Machine at(Path root) {
        return new Machine(root, root.getParent() == null ? Programs.LIVE : Programs.NONE);
    }

    Path path(String name) {
        return Path.of(root.toString(), name);
    }

    boolean has(String program) {
        return find(program).isPresent();
    }

    Programs.Output run(String program, String... arguments) throws IOException {
        Path file = find(program).orElseThrow(() -> new NoSuchFileException(program));
        return programs.run(
                Stream.concat(Stream.of(file.toString()), Stream.of(arguments)).toList());
    }

    /** The output of a program that must succeed. */
    String ask(String program, String... arguments) throws IOException {
        return run(program, arguments).orFail(program);
    }

    /** The last value of a key in a file of "key value" or "key = value" lines. Empty when either is absent. */
    Optional<String> setting(String file, String key) throws IOException {
        if (Files.notExists(path(file))) {
            return Optional.empty();
        }
        Pattern line = Pattern.compile("(?im)^\\h*" + key + "[\\h=]+[\"']?([^\"'#\\n]*)");
        return line.matcher(TextFile.read(path(file)))
                .results()
                .reduce((earlier, later) -> later)
                .map((MatchResult match) -> match.group(1).strip());
    }

    /** The entries of a directory that match a glob. None when the directory is absent. */
    static List<Path> list(Path directory, String glob) throws IOException {
        List<Path> entries = new ArrayList<>();
        if (!Files.notExists(directory)) {
            try (DirectoryStream<Path> stream = Files.newDirectoryStream(directory, glob)) {
                stream.forEach(entries::add);
            }
        }
        return entries;
    }

    /** When the newest of those files that exist was modified. */
    static Optional<Instant> newest(List<Path> files) throws IOException {
        List<Instant> times = new ArrayList<>();
        for (Path file : files) {
            if (Files.exists(file)) {
                times.add(Files.getLastModifiedTime(file).toInstant());
            }
        }
        return times.stream().max(Comparator.naturalOrder());
    }

    boolean runs(String processName) throws IOException {
        // Without init in sight, /proc is absent or hides other users' processes.
        if (!Files.isReadable(path("proc/1/comm"))) {
            throw new IOException("the processes under " + path("proc") + " cannot be seen");
        }
        return list(path("proc"), "[0-9]*").stream().anyMatch(process -> isNamed(process, processName));
    }

    boolean bootedWithSystemd() {
        return Files.isDirectory(path("run/systemd/system"));
    }

    boolean isActive(String unit) throws IOException {
        Programs.Output answer = run("systemctl", "is-active", unit);
        // 3 says that the unit is not active, and 4 that there is none.
        return answer.status() != 3
                && answer.status() != 4
                && answer.orFail("systemctl").contains("active");
    }

    private Optional<Path> find(String program) {
        return PROGRAM_DIRECTORIES.stream()
                .map(directory -> path(directory).resolve(program))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    private static boolean isNamed(Path process, String name) {
        try {
            return Files.readString(process.resolve("comm"), ISO_8859_1).strip().equals(name);
        } catch (IOException ended) {
            return false;
        }
    }
}
