package io.muster.cli.terminal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;

/** Ends a command with a one-line cause, any further lines of detail, and an exit code. */
public class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Exit exit;
    private final transient List<String> details;

    public Failure(Exit exit, String cause) {
        this(exit, cause, List.of());
    }

    public Failure(Exit exit, String cause, List<String> details) {
        super(cause);
        this.exit = exit;
        this.details = List.copyOf(details);
    }

    /** A file of the operator's that could not be read or written. */
    public static Failure ofFile(Object file, IOException e) {
        String cause;
        if (e instanceof NoSuchFileException) {
            cause = "no such file or directory";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission denied";
        } else {
            cause = causeOf(e);
        }
        return new Failure(Exit.REFUSED, file + ": " + cause);
    }

    /** The first message in a chain of causes. */
    public static String causeOf(Throwable thrown) {
        for (Throwable t = thrown; t != null; t = t.getCause()) {
            String message = t.getMessage();
            if (message != null && !message.isBlank()) {
                return message;
            }
        }
        return thrown.getClass().getSimpleName();
    }

    public Exit exit() {
        return exit;
    }

    public List<String> details() {
        return details;
    }
}
