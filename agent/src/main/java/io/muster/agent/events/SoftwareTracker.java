package io.muster.agent.events;

import io.muster.agent.host.Causes;
import io.muster.agent.host.DeviceIdentity;
import io.muster.agent.host.FileWatcher;
import io.muster.agent.host.StateDirectory;
import io.muster.agent.source.DatabaseBusyException;
import io.muster.agent.source.Evidence;
import io.muster.agent.source.Source;
import io.muster.agent.source.Source.Snapshot;
import io.muster.agent.source.SourceKind;
import io.muster.agent.source.UnsupportedDatabases;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the event log level with the sources, whether or not a server is listening. Thread-safe. */
public final class SoftwareTracker implements Closeable {
    // Past either bound the log is dropped for a new epoch, which costs each server one full inventory.
    static final int MAX_EVENTS = 20_000;
    private static final long MAX_EVENT_BYTES = 16L * 1024 * 1024;

    private final Path root;
    private final List<Source> sources;
    private final LogFile file;
    private final Consumer<String> say;
    private final SecureRandom random = new SecureRandom();
    private @Nullable EventLog log;
    private @Nullable FileWatcher watcher;
    private volatile SoftwareState softwareState = new SoftwareState.Unavailable("the sources have not been read yet");

    private SoftwareTracker(Path root, List<Source> sources, LogFile file, Consumer<String> say) {
        this.root = root;
        this.sources = sources;
        this.file = file;
        this.say = say;
    }

    /** Opens the log. The first {@link #refresh()} adds the net change since it was last written. */
    public static SoftwareTracker open(Path root, List<Source> sources, StateDirectory state, Consumer<String> say)
            throws IOException {
        LogFile file = new LogFile(state, DeviceIdentity.read(root).orElse(""));
        SoftwareTracker tracker = new SoftwareTracker(root, sources, file, say);
        tracker.log = file.load(tracker::announceNewEpoch).orElse(null);
        return tracker;
    }

    /** Logs changes from now on, and runs {@code onChange} after each look at the sources. */
    public synchronized void watch(Runnable onChange) throws IOException {
        watcher = new FileWatcher(root, this::watchedPaths, () -> {
            refresh();
            onChange.run();
        });
        refresh();
    }

    /** The outcome of the latest look at the sources. Never blocks. */
    public SoftwareState softwareState() {
        return softwareState;
    }

    /** Looks at the sources now. Blocks while they are read. */
    public synchronized SoftwareState refresh() {
        SoftwareState next;
        try {
            next = new SoftwareState.Known(advance(readSources()));
        } catch (DatabaseBusyException e) {
            // The last reading is still the latest whole one, and the watcher will bring the next.
            next = softwareState instanceof SoftwareState.Known
                    ? softwareState
                    : new SoftwareState.Unavailable(Causes.of(e));
        } catch (IOException | RuntimeException e) {
            next = new SoftwareState.Unavailable(Causes.of(e));
        }
        if (next instanceof SoftwareState.Unavailable unavailable && !next.equals(softwareState)) {
            say.accept("The software inventory is unavailable: " + unavailable.cause());
        }
        softwareState = next;
        return next;
    }

    @Override
    public synchronized void close() throws IOException {
        if (watcher != null) {
            watcher.close();
        }
    }

    private List<Path> watchedPaths() {
        return Stream.concat(
                        sources.stream().flatMap(source -> source.watchedPaths().stream()),
                        UnsupportedDatabases.watchedPaths(root).stream())
                .toList();
    }

    private Map<SourceKind, Snapshot> readSources() throws IOException {
        UnsupportedDatabases.requireNone(root);
        Map<SourceKind, Snapshot> snapshots = new EnumMap<>(SourceKind.class);
        for (Source source : sources) {
            source.read().ifPresent(snapshot -> snapshots.put(source.kind(), snapshot));
        }
        if (snapshots.isEmpty()) {
            throw new IOException("there is no dpkg, rpm or apk database and no tag directory under " + root);
        }
        // A tag directory goes with the last tag in it, which is a deletion like any other.
        snapshots.putIfAbsent(SourceKind.TAGS, new Snapshot(List.of(), Instant.now()));
        return snapshots;
    }

    private EventLog advance(Map<SourceKind, Snapshot> snapshots) throws IOException {
        EventLog before = log;
        if (before == null) {
            return startEpoch(snapshots);
        }
        if (before.records().stream()
                .anyMatch(known -> !snapshots.containsKey(known.evidence().source()))) {
            // RFC 8412 section 3.1 calls this a discontinuity.
            announceNewEpoch("a source of software is gone");
            return startEpoch(snapshots);
        }
        EventLog after = withChanges(before, snapshots);
        List<Change> changes = after.eventsAfter(before.lastEid());
        if (changes.isEmpty()) {
            return before;
        }
        if (isFull(after)) {
            announceNewEpoch("the event log is full");
            return startEpoch(snapshots);
        }
        try {
            file.append(changes);
        } catch (IOException e) {
            announceNewEpoch("the event log cannot be extended (" + Causes.of(e) + ")");
            return startEpoch(snapshots);
        }
        log = after;
        return after;
    }

    private EventLog withChanges(EventLog before, Map<SourceKind, Snapshot> snapshots) {
        List<Map.Entry<SourceKind, Snapshot>> oldestFirst = new ArrayList<>(snapshots.entrySet());
        oldestFirst.sort(Comparator.comparing(entry -> entry.getValue().modified()));
        boolean live = softwareState instanceof SoftwareState.Known;
        Instant now = Instant.now();
        EventLog after = before;
        for (Map.Entry<SourceKind, Snapshot> entry : oldestFirst) {
            // After downtime, the files' own time is the best guess (RFC 8412 section 3.6).
            Instant modified = entry.getValue().modified();
            Instant time = live || modified.isAfter(now) ? now : modified;
            after = after.with(after.changesTo(entry.getKey(), entry.getValue().evidence(), time));
        }
        return after;
    }

    private static boolean isFull(EventLog log) {
        long bytes = log.eventsAfter(0).stream()
                .mapToLong(change -> change.installed().evidence().record().length())
                .sum();
        return log.lastEid() > MAX_EVENTS || bytes > MAX_EVENT_BYTES;
    }

    private EventLog startEpoch(Map<SourceKind, Snapshot> snapshots) throws IOException {
        // Should the write fail, what is on disk is unknown, so the old epoch must not go on.
        log = null;
        List<Evidence> all = snapshots.values().stream()
                .flatMap(snapshot -> snapshot.evidence().stream())
                .toList();
        long epoch = Integer.toUnsignedLong(random.nextInt());
        file.start(epoch, all);
        log = EventLog.baseline(epoch, all);
        return log;
    }

    private void announceNewEpoch(String why) {
        say.accept("Starting a new epoch: " + why + ".");
    }
}
