package io.muster.cli.command;

import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Puts {@code up} in the help and in completion. The launcher script hands it to the server's jar, not to this one. */
@Command(name = "up", description = "Run all of Muster on this machine, and assess the machine.")
public final class UpCommand implements Runnable {
    @Option(names = "--no-agent", description = "Do not assess this machine.")
    boolean noAgent;

    @Option(
            names = {"--http-port", "--pt-tls-port", "--radius-port", "--kafka-port"},
            paramLabel = "PORT",
            description = "Listen on another port.")
    int[] ports = {};

    @Override
    public void run() {
        throw new Failure(Exit.USAGE, "'up' must be the first word after the launcher script, as in './muster up'.");
    }
}
