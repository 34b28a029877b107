package io.muster.agent.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.muster.agent.host.Causes;
import io.muster.agent.host.Directories;
import io.muster.agent.host.Links;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Has the host's rpm list a private copy of a database, since even a query writes beside what it reads. rpm is never
 * told of the root, so it takes no macro, link or library from there.
 */
record RpmProgram(String program) {
    private static final String MODULE_FIELD = "%|MODULARITYLABEL?{%{MODULARITYLABEL}}|";
    private static final String QUERY_FORMAT = "row\t%{NAME}\t%|EPOCH?{%{EPOCH}}|\t%{VERSION}-%{RELEASE}"
            + "\t%|ARCH?{%{ARCH}}|\t%|SOURCERPM?{%{SOURCERPM}}|\t" + MODULE_FIELD + "\t%|VENDOR?{%{VENDOR}}|\n";
    private static final long TIMEOUT_SECONDS = 60;

    private record Output(int status, String text) {
        Stream<String> messages() {
            return text.lines().filter(line -> !line.startsWith("row\t"));
        }
    }

    /** A row for each package, among rpm's messages. Blocks while rpm runs. */
    String queryCopy(Path root, Path directory, RpmBackend backend) throws IOException {
        Path copy = Files.createTempDirectory("muster-agent-rpm").toAbsolutePath();
        try {
            for (Path entry : Links.list(root, directory, "*")) {
                String name = String.valueOf(entry.getFileName());
                Optional<Path> file = backend.needs(name) ? Links.resolve(root, entry) : Optional.empty();
                if (file.isPresent() && Files.isRegularFile(file.get())) {
                    // As a stream, so that the copy is writable whatever the original's mode.
                    try (InputStream in = Files.newInputStream(file.get())) {
                        Files.copy(in, copy.resolve(name));
                    }
                }
            }
            if (Files.notExists(copy.resolve(backend.mainFile()))) {
                throw new IOException("only its write-ahead log is there");
            }
            return query(copy, backend);
        } finally {
            Directories.delete(copy);
        }
    }

    private String query(Path copy, RpmBackend backend) throws IOException {
        Output output = run(copy, QUERY_FORMAT);
        if (output.messages().anyMatch(line -> line.contains("unknown tag"))) {
            // rpm before 4.14 knows no modules.
            output = run(copy, QUERY_FORMAT.replace(MODULE_FIELD, ""));
        }
        // An rpm that does not know the format makes an empty database in its own, lists that, and succeeds.
        if (output.messages().anyMatch(line -> line.contains("using dummy backend"))
                || Stream.of(RpmBackend.values())
                        .anyMatch(other -> other != backend && Files.exists(copy.resolve(other.mainFile())))) {
            throw new IOException("this machine's rpm lacks the " + backend.label()
                    + " back end; run the agent where rpm has it, or remove the file if it is no longer in use");
        }
        if (output.status() != 0) {
            throw new IOException("it ended with status " + output.status() + ": "
                    + output.messages()
                            .filter(line -> !line.startsWith("warning:"))
                            .findFirst()
                            .orElse("no message"));
        }
        return output.text();
    }

    private Output run(Path copy, String format) throws IOException {
        // rpm expands macros in this path, more than once, and a macro can run a shell. No escape is safe.
        String dbPath = copy.toString();
        if (dbPath.contains("%")) {
            throw new IOException("the path of the temporary directory holds a percent sign");
        }
        ProcessBuilder command = new ProcessBuilder(
                        program, "--dbpath", dbPath, "-qa", "--nodigest", "--nosignature", "--queryformat", format)
                .redirectErrorStream(true);
        command.environment().put("LC_ALL", "C");
        Process rpm = start(command);
        CompletableFuture.delayedExecutor(TIMEOUT_SECONDS, SECONDS, Runnable::run)
                .execute(rpm::destroyForcibly);
        try (InputStream output = rpm.getInputStream()) {
            String text = new String(output.readAllBytes(), UTF_8);
            // The copy's name is random, and one fault must read the same each time.
            return new Output(rpm.waitFor(), text.replace(dbPath, "its copy"));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while rpm ran");
        } finally {
            rpm.destroyForcibly();
        }
    }

    private static Process start(ProcessBuilder command) throws IOException {
        try {
            return command.start();
        } catch (IOException e) {
            throw new IOException("the rpm program must be installed and on the path (" + Causes.of(e) + ")", e);
        }
    }
}
