package io.muster.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Terminal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints the pages of a list as they come: in a table or, without one, as a JSON array with an item on each line. */
public final class Listing {
    private final Terminal terminal;
    private final @Nullable Table<JsonNode> table;
    private long count;

    Listing(Terminal terminal, @Nullable Table<JsonNode> table) {
        this.terminal = terminal;
        this.table = table;
    }

    public void add(JsonNode page) {
        List<JsonNode> items = Json.list(page, "items");
        if (table != null) {
            table.print(items);
            count += items.size();
            return;
        }
        for (JsonNode item : items) {
            terminal.out().print((count++ == 0 ? "[\n" : ",\n") + Json.compact(item));
        }
        terminal.flush();
    }

    /** Returns the number of items. */
    public long end(String whenEmpty) {
        if (table == null) {
            terminal.out().println(count == 0 ? "[]" : "\n]");
        } else if (count == 0) {
            terminal.remark(whenEmpty);
        }
        return count;
    }
}
