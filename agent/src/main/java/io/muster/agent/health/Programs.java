package io.muster.agent.health;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs programs on the machine. */
interface Programs {
    Duration TIMEOUT = Duration.ofSeconds(60);

    /** Those of the machine that the agent runs on. */
    Programs LIVE = command -> {
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("LC_ALL", "C");
        return run(builder, TIMEOUT);
    };

    /** For a system under --root: the host's programs would speak of the host, and its own are not to be trusted. */
    Programs NONE = command -> {
        throw new IOException("no program is run for a system under --root");
    };

    /** How a program ended, and what it wrote to both of its streams. */
    record Output(int status, String text) {
        /** The text, or the failure with its last line. */
        String orFail(String program) throws IOException {
            if (status != 0) {
                String last = text.strip().lines().reduce("", (earlier, later) -> later);
                throw new IOException(program + " ended with status " + status + (last.isEmpty() ? "" : ": " + last));
            }
            return text;
        }
    }

    Output run(List<String> command) throws IOException;

    /** The output goes to a file, since a daemon that the program starts would hold a pipe open for ever. */
    static Output run(ProcessBuilder builder, Duration timeout) throws IOException {
        Path output = Files.createTempFile("muster-agent", ".out");
        try {
            Process process = builder.redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
            process.getOutputStream().close();
            if (!process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
                process.descendants().forEach(ProcessHandle::destroy);
                process.destroy();
                throw new IOException(builder.command().get(0) + " did not end in " + timeout.toSeconds() + " s");
            }
            return new Output(process.exitValue(), new String(Files.readAllBytes(output), UTF_8));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the agent is stopping");
        } finally {
            Files.delete(output);
        }
    }
}
