package io.muster.cli.terminal;

import java.util.function.LongFunction;

/** A progress bar on standard error. Where nobody is watching, it writes a line for each quarter instead. */
public final class Progress implements AutoCloseable {
    private static final int CELLS = 30;
    private static final int MEGABYTE = 1_000_000;

    private final Terminal terminal;
    private final String label;
    private final long total;
    private final LongFunction<String> words;
    private long done;
    private long shown;

    private Progress(Terminal terminal, String label, long total, LongFunction<String> words) {
        this.terminal = terminal;
        this.label = label;
        this.total = Math.max(1, total);
        this.words = words;
    }

    public static Progress ofItems(Terminal terminal, String label, long total) {
        return new Progress(terminal, label, total, done -> done + "/" + total);
    }

    public static Progress ofBytes(Terminal terminal, String label, long total) {
        String size = total < MEGABYTE ? total / 1000 + " kB" : total / MEGABYTE + " MB";
        return new Progress(terminal, label, total, done -> done * 100 / Math.max(1, total) + "% of " + size);
    }

    public synchronized void advance(long steps) {
        done = Math.min(total, done + steps);
        long mark = done * (terminal.interactive() ? 200 : 4) / total;
        if (mark == shown) {
            return;
        }
        shown = mark;
        int filled = (int) (done * CELLS / total);
        String line = label + " [" + "#".repeat(filled) + ".".repeat(CELLS - filled) + "] " + words.apply(done);
        if (terminal.interactive()) {
            terminal.err().print("\r" + line);
            terminal.err().flush();
        } else {
            terminal.remark(line);
        }
    }

    @Override
    public synchronized void close() {
        if (terminal.interactive() && shown > 0) {
            terminal.remark("");
        }
    }
}
