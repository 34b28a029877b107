package io.muster.agent.host;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.ClosedWatchServiceException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Tells of changes to some files, or to the entries of some directories, once a burst of them has settled. A path
 * need not exist yet: the directories and links that lead to it within the root are watched too. Idle,
 * its thread sleeps.
 */
public final class FileWatcher implements Closeable {
    private static final long QUIET_MILLIS = 60;
    private static final long LONGEST_BURST_MILLIS = 600;
    private static final long FALLBACK_POLL_MILLIS = 5_000;

    private final Path root;
    private final Supplier<? extends Collection<Path>> paths;
    private final Runnable onChange;
    private final WatchService service;
    private Set<Path> wanted = Set.of();
    private Set<Path> onTheWay = Set.of();
    private Map<WatchKey, Set<Path>> watched = Map.of();
    private boolean incomplete;

    /**
     * Starts watching. Changes made after this returns are not missed.
     *
     * @param paths asked again after each change, so that the set can grow
     * @param onChange runs on the watcher's thread
     */
    public FileWatcher(Path root, Supplier<? extends Collection<Path>> paths, Runnable onChange) throws IOException {
        this.root = root;
        this.paths = paths;
        this.onChange = onChange;
        this.service = root.getFileSystem().newWatchService();
        register();
        Thread thread = new Thread(this::run, "file-watcher");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        service.close();
    }

    private void run() {
        try {
            while (true) {
                // When the kernel has no watches left, looking again now and then beats missing changes.
                WatchKey key = incomplete ? service.poll(FALLBACK_POLL_MILLIS, MILLISECONDS) : service.take();
                if (key == null || drain(key)) {
                    settle();
                    register();
                    onChange.run();
                }
            }
        } catch (InterruptedException | ClosedWatchServiceException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private void settle() throws InterruptedException {
        long latest = System.nanoTime() + MILLISECONDS.toNanos(LONGEST_BURST_MILLIS);
        while (true) {
            long wait = Math.min(MILLISECONDS.toNanos(QUIET_MILLIS), latest - System.nanoTime());
            WatchKey key = wait > 0 ? service.poll(wait, NANOSECONDS) : null;
            if (key == null) {
                return;
            }
            drain(key);
        }
    }

    /** Takes a key's events and says whether any of them matters. */
    private boolean drain(WatchKey key) {
        boolean relevant = false;
        for (WatchEvent<?> event : key.pollEvents()) {
            for (Path directory : watched.getOrDefault(key, Set.of())) {
                // An event without a name says that events were lost.
                relevant |= !(event.context() instanceof Path name)
                        || wanted.contains(directory)
                        || onTheWay.contains(directory.resolve(name));
            }
        }
        return !key.reset() || relevant;
    }

    private void register() {
        // A directory that appears before its parent is watched raises no event, so list until nothing is new.
        Set<Path> listed = trails();
        do {
            wanted = listed;
            registerWanted();
            listed = trails();
        } while (!wanted.containsAll(listed));
    }

    private Set<Path> trails() {
        Set<Path> trails = new HashSet<>();
        paths.get().forEach(path -> trails.addAll(Links.trail(root, path)));
        return trails;
    }

    private void registerWanted() {
        onTheWay = new HashSet<>();
        incomplete = false;
        Map<WatchKey, Set<Path>> keys = new HashMap<>();
        wanted.forEach(path -> watch(path, keys));
        watched.keySet().stream().filter(key -> !keys.containsKey(key)).forEach(WatchKey::cancel);
        watched = keys;
    }

    private void watch(Path path, Map<WatchKey, Set<Path>> keys) {
        if (!onTheWay.add(path)) {
            return;
        }
        Path parent = path.getParent();
        if (parent != null && parent.startsWith(root)) {
            watch(parent, keys);
        }
        if ((path.equals(root) || Files.isDirectory(path, NOFOLLOW_LINKS)) && Files.isReadable(path)) {
            try {
                // Through mounts, several paths can name one directory, and they share its key.
                keys.computeIfAbsent(
                                path.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY),
                                key -> new HashSet<>())
                        .add(path);
            } catch (IOException e) {
                incomplete = true;
            }
        }
    }
}
