package io.muster.agent.host;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Follows symbolic links as the system under a root would: an absolute target starts at the root, and ".." stops there.
 * Each method takes a path that begins with the root. A loop of links and a directory that cannot be searched throw.
 */
public final class Links {
    /** Linux's own limit. */
    private static final int MAX_LINKS = 40;

    private Links() {}

    /** The file that a path names, as a path without links. Empty when there is none. */
    public static Optional<Path> resolve(Path root, Path path) throws IOException {
        return walk(root, path, new ArrayList<>());
    }

    /** As {@link #resolve}, for what must not be taken for absent when its name is there as a link to nothing. */
    public static Optional<Path> resolveStrictly(Path root, Path path) throws IOException {
        Optional<Path> found = resolve(root, path);
        if (found.isEmpty()) {
            Optional<Path> link = resolve(root, Objects.requireNonNull(path.getParent()))
                    .map(directory -> directory.resolve(path.getFileName()))
                    .filter(Files::isSymbolicLink);
            if (link.isPresent()) {
                throw new IOException(path + " is a link to " + Files.readSymbolicLink(link.get())
                        + ", which does not exist under " + root);
            }
        }
        return found;
    }

    /** Whether a path lies in a directory that this user may not search, such as another's home. */
    public static boolean isHidden(Path root, Path path) throws IOException {
        try {
            resolve(root, path);
            return false;
        } catch (AccessDeniedException denied) {
            return true;
        }
    }

    /** The entries of a directory that match a glob, sorted and not yet resolved. None when it is absent. */
    public static List<Path> list(Path root, Path directory, String glob) throws IOException {
        List<Path> entries = new ArrayList<>();
        Optional<Path> found = resolve(root, directory);
        if (found.isPresent()) {
            try (DirectoryStream<Path> stream = Files.newDirectoryStream(found.get(), glob)) {
                stream.forEach(entries::add);
            } catch (DirectoryIteratorException e) {
                throw new IOException(directory + " cannot be listed: " + e.getMessage(), e);
            }
        }
        entries.sort(null);
        return entries;
    }

    /** What can change the meaning of a path: each link on the way, and the place where the way ends. */
    static List<Path> trail(Path root, Path path) {
        List<Path> visited = new ArrayList<>(List.of(root));
        try {
            walk(root, path, visited).ifPresent(visited::add);
        } catch (IOException blocked) {
            // Whoever reads the path reports this. The trail so far is where it can be mended.
        }
        Path end = visited.get(visited.size() - 1);
        return visited.stream()
                .filter(step -> step.equals(end) || Files.isSymbolicLink(step))
                .toList();
    }

    private static Optional<Path> walk(Path root, Path path, List<Path> visited) throws IOException {
        if (!path.startsWith(root)) {
            throw new IllegalArgumentException(path + " is not under " + root);
        }
        Deque<Path> names = new ArrayDeque<>();
        prepend(names, path, root.getNameCount());
        Path current = root;
        int links = 0;
        while (!names.isEmpty()) {
            Path name = names.removeFirst();
            if (name.toString().equals("..")) {
                current = current.equals(root) ? root : Objects.requireNonNull(current.getParent());
            } else if (!name.toString().equals(".")) {
                Path next = current.resolve(name);
                visited.add(next);
                try {
                    BasicFileAttributes entry = Files.readAttributes(next, BasicFileAttributes.class, NOFOLLOW_LINKS);
                    if (entry.isSymbolicLink()) {
                        if (++links > MAX_LINKS) {
                            throw new IOException(path + " leads into a loop of symbolic links");
                        }
                        Path target = Files.readSymbolicLink(next);
                        prepend(names, target, 0);
                        current = target.isAbsolute() ? root : current;
                    } else if (entry.isDirectory() || names.isEmpty()) {
                        current = next;
                    } else {
                        return Optional.empty();
                    }
                } catch (NoSuchFileException absent) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(current);
    }

    private static void prepend(Deque<Path> names, Path path, int from) {
        for (int i = path.getNameCount() - 1; i >= from; i--) {
            names.addFirst(withoutSlashes(path.getName(i)));
        }
    }

    /** Java leaves a link's target as it was written, and the kernel would follow a link named as "link/". */
    private static Path withoutSlashes(Path name) {
        String text = name.toString();
        return text.contains("/") ? Path.of(text.replace("/", "")) : name;
    }
}
