package io.muster.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import io.muster.cli.terminal.Table;
import io.muster.cli.terminal.Terminal;
import io.muster.cli.terminal.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** What every command works with: the options that all of them take, the instance and the terminal. */
public final class Context {
    private final Discovery discovery;
    private final Path workingDirectory;
    private final InputStream input;
    private final Terminal terminal;
    private final Clock clock;
    private @Nullable Api api;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "The data directory of the local Muster to talk to.")
    private @Nullable Path data;

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON, for scripts.")
    private boolean json;

    public Context(
            Map<String, String> environment, Path workingDirectory, InputStream input, Terminal terminal, Clock clock) {
        this.discovery = new Discovery(environment, workingDirectory);
        this.workingDirectory = workingDirectory;
        this.input = input;
        this.terminal = terminal;
        this.clock = clock;
    }

    public Api api() {
        if (api == null) {
            api = new Api(discovery.find(data));
        }
        return api;
    }

    public InputStream input() {
        return input;
    }

    /** A path that the operator typed. */
    public Path path(String file) {
        return workingDirectory.resolve(file);
    }

    /** A file that the operator named, or standard input for {@code -}. */
    public byte[] read(String file, int limit) {
        try (InputStream stream = file.equals("-") ? input : Files.newInputStream(path(file))) {
            byte[] bytes = stream.readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw new Failure(Exit.REFUSED, file + ": larger than the limit of " + Words.count(limit, "byte"));
            }
            return bytes;
        } catch (IOException e) {
            throw Failure.ofFile(file, e);
        }
    }

    public Terminal terminal() {
        return terminal;
    }

    public Clock clock() {
        return clock;
    }

    public boolean json() {
        return json;
    }

    public Table<JsonNode> table() {
        return new Table<>(terminal);
    }

    /** Prints one value: as JSON when that was asked for, else in the command's own words. */
    public void show(JsonNode value, Consumer<JsonNode> inWords) {
        if (json) {
            terminal.out().println(Json.pretty(value));
        } else {
            inWords.accept(value);
        }
    }

    /** Prints a whole list as a table or as one JSON array, and returns its length. */
    public long list(Route route, Table<JsonNode> table, String whenEmpty) {
        return list(route, Long.MAX_VALUE, table, whenEmpty);
    }

    public long list(Route route, long limit, Table<JsonNode> table, String whenEmpty) {
        Listing listing = listing(table);
        api().pages("GET", route, Api.Body.NONE, limit, listing::add);
        return listing.end(whenEmpty);
    }

    public Listing listing(Table<JsonNode> table) {
        return new Listing(terminal, json ? null : table);
    }

    /** Prints the next items of a list that has no end: as rows, or as one line of JSON each. */
    public void stream(List<JsonNode> items, Table<JsonNode> table) {
        if (json) {
            items.forEach(item -> terminal.out().println(Json.compact(item)));
            terminal.flush();
        } else {
            table.print(items);
        }
    }

    /** Prints an answer's {@code warnings} on standard error. */
    public void warn(JsonNode answer) {
        Json.list(answer, "warnings").forEach(warning -> terminal().remark("Warning: " + warning.asText()));
    }
}
