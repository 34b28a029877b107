package io.muster.agent.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.agent.host.Digest;
import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Tag files in some directories and those beneath them. */
final class TagSource implements Source {
    /** Shared by many products, so a tag's place here says nothing of where its software is. */
    private static final List<String> SHARED_DIRECTORIES =
            List.of("usr/lib/swidtag", "usr/share/swidtag", "usr/local/share/swidtag", "var/lib/swidtag");

    private static final Pattern TAG_FILE = Pattern.compile("(?is).*\\.(swidtag|swtag|coswid|uswid)");
    private static final int MAX_DIRECTORY_DEPTH = 16;
    private static final int MAX_IDENTIFIER_LENGTH = 0xFFFF;
    // RFC 8412 section 3.4.2 leaves the types from 0xC0 for local use.
    private static final int OPAQUE_DATA_MODEL = 0xC0;

    private final Path root;
    private final List<Path> shared;
    private final List<Path> directories = new ArrayList<>();
    private Map<FileStamp, Evidence> known = Map.of();

    TagSource(Path root, List<Path> moreDirectories) {
        this.root = root;
        shared = SHARED_DIRECTORIES.stream().map(root::resolve).toList();
        directories.addAll(shared);
        directories.addAll(moreDirectories);
    }

    @Override
    public SourceKind kind() {
        return SourceKind.TAGS;
    }

    @Override
    public List<Path> watchedPaths() {
        List<Path> paths = new ArrayList<>(directories);
        paths.addAll(list().watched);
        return paths;
    }

    @Override
    public Optional<Snapshot> read() throws IOException {
        Instant now = Instant.now();
        Listing listing = list();
        if (!listing.failures.isEmpty()) {
            throw listing.failures.get(0);
        }
        Map<FileStamp, Evidence> settled = new HashMap<>();
        List<Evidence> all = new ArrayList<>();
        for (FileStamp stamp : listing.files.values()) {
            Optional<Evidence> evidence = Optional.ofNullable(known.get(stamp));
            if (evidence.isEmpty()) {
                evidence = read(stamp.file());
            }
            evidence.ifPresent(all::add);
            evidence.filter(found -> stamp.isSettled(now)).ifPresent(found -> settled.put(stamp, found));
        }
        known = settled;
        return listing.watched.isEmpty() ? Optional.empty() : Optional.of(new Snapshot(all, listing.modified));
    }

    private Optional<Evidence> read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(Tags.MAX_SIZE + 1);
        } catch (NoSuchFileException removedMeanwhile) {
            return Optional.empty();
        }
        byte[] record = bytes.length > Tags.MAX_SIZE ? bytes : Tags.toNetworkUnicode(bytes);
        // What cannot be read is still reported, under a name made from its content, so that the server sees the doubt.
        int dataModel = OPAQUE_DATA_MODEL;
        String softwareId = PackageTag.CREATOR + "__opaque_" + Digest.of(record);
        if (Tags.read(record) instanceof Tag tag) {
            dataModel = tag.format().dataModelType();
            String own = tag.softwareId();
            if (own != null && own.getBytes(UTF_8).length <= MAX_IDENTIFIER_LENGTH) {
                softwareId = WireText.lossless(Bytes.utf8(own));
            }
        }
        Bytes content = record.length > Tags.MAX_SIZE ? Bytes.EMPTY : Bytes.wrap(record);
        return Optional.of(new Evidence(kind(), uri(file), dataModel, softwareId, locator(file), content));
    }

    /** ISO/IEC 19770-2:2015 puts a product's tags in a "swidtag" directory within its own. */
    private String locator(Path file) {
        for (Path above = file.getParent(); above != null && above.startsWith(root); above = above.getParent()) {
            Path product = above.getParent();
            if (above.endsWith("swidtag") && !shared.contains(above) && product != null && product.startsWith(root)) {
                return uri(product);
            }
        }
        return "";
    }

    /** A file URI as seen from inside the root. */
    private String uri(Path path) {
        String within =
                path.toUri().getRawPath().substring(root.toUri().getRawPath().length());
        return "file:///" + within;
    }

    private Listing list() {
        Listing listing = new Listing();
        for (Path directory : directories) {
            try {
                Files.walkFileTree(directory, Set.of(FileVisitOption.FOLLOW_LINKS), MAX_DIRECTORY_DEPTH, listing);
            } catch (IOException e) {
                listing.failures.add(e);
            }
        }
        return listing;
    }

    private static final class Listing extends SimpleFileVisitor<Path> {
        private final List<Path> watched = new ArrayList<>();
        private final Map<Path, FileStamp> files = new TreeMap<>();
        private final List<IOException> failures = new ArrayList<>();
        private Instant modified = Instant.EPOCH;

        @Override
        public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
            watched.add(directory);
            noteTime(attributes);
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
            boolean named = TAG_FILE.matcher(String.valueOf(file.getFileName())).matches();
            // An empty file is one that is about to be written.
            if (named && attributes.isRegularFile() && attributes.size() > 0) {
                files.put(file, FileStamp.of(file, attributes));
                noteTime(attributes);
                if (Files.isSymbolicLink(file)) {
                    watched.add(
                            file.resolveSibling(Files.readSymbolicLink(file)).normalize());
                }
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException e) {
            if (!(e instanceof NoSuchFileException || e instanceof FileSystemLoopException)) {
                failures.add(e);
            }
            return FileVisitResult.CONTINUE;
        }

        private void noteTime(BasicFileAttributes attributes) {
            Instant time = attributes.lastModifiedTime().toInstant();
            modified = time.isAfter(modified) ? time : modified;
        }
    }
}
