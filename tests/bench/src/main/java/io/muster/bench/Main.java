package io.muster.bench;

import com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider;
import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Started by {@code ./muster}, in a checkout. */
@Command(
        name = "muster",
        subcommands = {BenchCommand.class, DrillCommand.class})
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.setProperty("java.util.logging.manager", "org.jboss.logmanager.LogManager");
        // The Kafka clients would report each connection that a drill cuts.
        Logger.getLogger("").setLevel(Level.SEVERE);
        // The load shares the cores with the servers, so its handshakes should cost little.
        AmazonCorrettoCryptoProvider.install();
        System.exit(new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof IOException
                            || failure instanceof TimeoutException
                            || failure instanceof IllegalStateException) {
                        System.err.println("muster: " + failure.getMessage());
                        return 1;
                    }
                    throw failure;
                })
                .execute(arguments));
    }
}
