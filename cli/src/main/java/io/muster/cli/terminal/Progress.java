package io.muster.cli.terminal;

/** A progress bar on standard error. Where nobody is watching, it writes a line for each quarter instead. */
public final class Progress implements AutoCloseable {
    private static final int CELLS = 30;

    private final Terminal terminal;
    private final String label;
    private final long total;
    private long done;
    private long shown;

    public Progress(Terminal terminal, String label, long total) {
        this.terminal = terminal;
        this.label = label;
        this.total = Math.max(1, total);
    }

    public synchronized void advance(long steps) {
        done = Math.min(total, done + steps);
        long mark = done * (terminal.interactive() ? 200 : 4) / total;
        if (mark == shown) {
            return;
        }
        shown = mark;
        int filled = (int) (done * CELLS / total);
        String line = label + " [" + "#".repeat(filled) + ".".repeat(CELLS - filled) + "] " + done + "/" + total;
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
