package io.muster.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Prints rows in aligned columns, a batch at a time, so that a long or endless list needs no memory. */
public final class Table<T> {
    private static final int WIDEST_CELL = 80;
    private static final int WIDEST_LAST_CELL = 400;
    private static final int GAP = 2;

    private final Terminal terminal;
    private final List<String> headings = new ArrayList<>();
    private final List<Function<T, String>> cells = new ArrayList<>();
    private final List<Integer> widths = new ArrayList<>();
    private boolean started;

    public Table(Terminal terminal) {
        this.terminal = terminal;
    }

    public Table<T> column(String heading, Function<T, String> cell) {
        return column(heading, 0, cell);
    }

    /** A column with room kept for rows that are still to come. */
    public Table<T> column(String heading, int width, Function<T, String> cell) {
        headings.add(heading);
        cells.add(cell);
        widths.add(Math.max(width, heading.length()));
        return this;
    }

    /** Prints the headings before the first row. A later batch can widen a column, and never narrows one. */
    public void print(List<T> rows) {
        List<List<String>> lines = rows.stream().map(this::measure).toList();
        if (!started && !lines.isEmpty()) {
            started = true;
            printLine(headings, terminal::bold);
        }
        lines.forEach(line -> printLine(line, terminal::paint));
        terminal.flush();
    }

    private List<String> measure(T row) {
        List<String> line = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            String text = cells.get(i).apply(row);
            int widest = i == cells.size() - 1 ? WIDEST_LAST_CELL : WIDEST_CELL;
            String cell = text.isEmpty() ? "-" : Printable.shortened(Printable.of(text), widest);
            widths.set(i, Math.max(widths.get(i), Printable.width(cell)));
            line.add(cell);
        }
        return line;
    }

    private void printLine(List<String> line, UnaryOperator<String> style) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < line.size(); i++) {
            text.append(style.apply(line.get(i)));
            if (i < line.size() - 1) {
                text.append(" ".repeat(widths.get(i) - Printable.width(line.get(i)) + GAP));
            }
        }
        terminal.out().println(text);
    }
}
