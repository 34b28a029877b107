package io.muster.cli.terminal;

import java.io.PrintWriter;
import java.util.Map;

/**
 * Results go to standard output and remarks to standard error, so that a pipe gets only results. Every line passes
 * through {@link Printable}.
 *
 * @param interactive whether a person is watching, so that a line may be drawn again
 * @param coloured whether results may be coloured
 */
public record Terminal(PrintWriter out, PrintWriter err, boolean interactive, boolean coloured) {
    private static final Map<String, String> COLOURS = Map.of(
            "compliant", "32",
            "noncompliant", "31",
            "unknown", "33",
            "error", "35",
            "failing", "31",
            "critical", "31");

    /** Thrown when the reader of standard output has gone, as {@code head} does once it has enough. */
    public static final class Closed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    public void print(String line) {
        out.println(Printable.of(line));
    }

    public void blankLine() {
        out.println();
    }

    /** Prints a document exactly when it goes to a file or a pipe, and defused when it goes to a screen. */
    public void document(String text) {
        out.print(interactive ? Printable.document(text) : text);
    }

    public void remark(String line) {
        out.flush();
        err.println(Printable.of(line));
        err.flush();
    }

    public void flush() {
        if (out.checkError()) {
            throw new Closed();
        }
    }

    String paint(String printable) {
        String colour = coloured ? COLOURS.get(printable) : null;
        return colour == null ? printable : styled(colour, printable);
    }

    String bold(String printable) {
        return coloured ? styled("1", printable) : printable;
    }

    private static String styled(String style, String printable) {
        return "\033[" + style + "m" + printable + "\033[0m";
    }
}
