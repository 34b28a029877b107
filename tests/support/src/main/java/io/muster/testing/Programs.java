package io.muster.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Runs outside programs that are expected to succeed. */
public final class Programs {
    private Programs() {}

    /** The program's output, both streams together. A status other than 0 fails the test. */
    public static String run(String program, Object... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Outside.program(program).toString());
        for (Object argument : arguments) {
            command.add(argument.toString());
        }
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        // dpkg insists on finding ldconfig, which is not on every user's path.
        builder.environment().merge("PATH", ":/usr/sbin:/sbin", String::concat);
        try {
            Process process = builder.start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new AssertionError(command + " ended with status " + process.exitValue() + ":\n" + output);
            }
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
