package io.muster.bench.site;

import java.util.logging.ConsoleHandler;
import java.util.logging.Level;
import java.util.logging.Logger;

/** For the processes that run without Quarkus. Its log manager would format every trace message, and print none. */
public final class Logs {
    private Logs() {}

    public static void warningsOnly() {
        Logger root = Logger.getLogger("");
        root.setLevel(Level.WARNING);
        root.addHandler(new ConsoleHandler());
    }
}
