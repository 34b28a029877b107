package io.muster.agent.health;

import io.muster.agent.host.Links;
import io.muster.agent.host.TextFile;
import java.io.IOException;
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

    /** A name under the root, whose links are not yet followed. */
    Path path(String name) {
        return Path.of(root.toString(), name);
    }

    /** The file that a path leads to within the root, if any. */
    Optional<Path> resolve(Path path) throws IOException {
        return Links.resolve(root, path);
    }

    boolean exists(String name) throws IOException {
        return resolve(path(name)).isPresent();
    }

    boolean has(String program) throws IOException {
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
        Pattern line = Pattern.compile("(?im)^\\h*" + key + "[\\h=]+[\"']?([^\"'#\\n]*)");
        return line.matcher(TextFile.readUnder(root, path(file)).orElse(""))
                .results()
                .reduce((earlier, later) -> later)
                .map((MatchResult match) -> match.group(1).strip());
    }

    /** The entries of a directory that match a glob. None when the directory is absent. */
    List<Path> list(Path directory, String glob) throws IOException {
        return Links.list(root, directory, glob);
    }

    /** When the newest of those files that exist was modified. */
    Optional<Instant> newest(List<Path> files) throws IOException {
        List<Instant> times = new ArrayList<>();
        for (Path file : files) {
            Optional<Path> found = resolve(file);
            if (found.isPresent()) {
                times.add(Files.getLastModifiedTime(found.get()).toInstant());
            }
        }
        return times.stream().max(Comparator.naturalOrder());
    }

    boolean runs(String processName) throws IOException {
        // Without init in sight, /proc is absent or hides other users' processes.
        if (Links.isHidden(root, path("proc/1/comm"))
                || resolve(path("proc/1/comm")).filter(Files::isReadable).isEmpty()) {
            throw new IOException("the processes under " + path("proc") + " cannot be seen");
        }
        return list(path("proc"), "[0-9]*").stream().anyMatch(process -> isNamed(process, processName));
    }

    boolean bootedWithSystemd() throws IOException {
        return resolve(path("run/systemd/system")).filter(Files::isDirectory).isPresent();
    }

    boolean isActive(String unit) throws IOException {
        Programs.Output answer = run("systemctl", "is-active", unit);
        // 3 says that the unit is not active, and 4 that there is none.
        return answer.status() != 3
                && answer.status() != 4
                && answer.orFail("systemctl").contains("active");
    }

    /** By its own name and not its link's target, since some programs act on the name that they are run by. */
    private Optional<Path> find(String program) throws IOException {
        for (String directory : PROGRAM_DIRECTORIES) {
            Path file = path(directory).resolve(program);
            if (!Links.isHidden(root, file)
                    && resolve(file).filter(Files::isRegularFile).isPresent()) {
                return Optional.of(file);
            }
        }
        return Optional.empty();
    }

    private boolean isNamed(Path process, String name) {
        try {
            return TextFile.readUnder(root, process.resolve("comm"))
                    .orElse("")
                    .strip()
                    .equals(name);
        } catch (IOException ended) {
            return false;
        }
    }
}
