package io.muster.agent.events;

import io.muster.agent.host.StateDirectory;
import io.muster.agent.source.Evidence;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The event log in the state directory. An append is on disk before the header counts it, and the header before any
 * server hears of it. So a crash loses only events that were never sent, and a file that lost more is seen as damaged.
 */
final class LogFile {
    private static final String NAME = "events.log";

    private final StateDirectory state;
    private final String device;
    private long length;

    LogFile(StateDirectory state, String device) {
        this.state = state;
        this.device = device;
    }

    /** The stored log, or empty when a new epoch must start, for the reason given to {@code why}. */
    Optional<EventLog> load(Consumer<String> why) throws IOException {
        Path file = state.resolve(NAME);
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        try {
            LogFormat.Contents contents = LogFormat.read(Bytes.wrap(Files.readAllBytes(file)));
            if (contents.device().equals(device)) {
                length = contents.length();
                return Optional.of(contents.log());
            }
            why.accept("the event log was written on another machine");
        } catch (MalformedException e) {
            why.accept("the event log is damaged (" + e.getMessage() + ")");
        }
        return Optional.empty();
    }

    /** Replaces the file, all at once, with the start of an epoch. */
    void start(long epoch, List<Evidence> baseline) throws IOException {
        Bytes contents = LogFormat.newFile(epoch, device, baseline);
        state.replace(NAME, contents);
        length = contents.length();
    }

    void append(List<Change> changes) throws IOException {
        Bytes block = LogFormat.changes(changes);
        long next = length + block.length();
        state.writeAt(NAME, length, block);
        state.writeAt(NAME, LogFormat.LENGTH_OFFSET, new WireWriter().i64(next).toBytes());
        length = next;
    }
}
