package io.muster.agent.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import io.muster.agent.host.Digest;
import io.muster.agent.host.Links;
import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.TagFile;
import io.muster.protocol.tag.Tags;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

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
    private Map<TagPath, List<Evidence>> known = Map.of();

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
        Map<TagPath, List<Evidence>> settled = new HashMap<>();
        List<Evidence> all = new ArrayList<>();
        for (TagPath file : listing.files.values()) {
            List<Evidence> evidence = known.get(file);
            if (evidence == null) {
                evidence = read(file);
            }
            all.addAll(evidence);
            if (!evidence.isEmpty() && file.stamp().isSettled(now)) {
                settled.put(file, evidence);
            }
        }
        known = settled;
        return listing.watched.isEmpty() ? Optional.empty() : Optional.of(new Snapshot(all, listing.modified));
    }

    private List<Evidence> read(TagPath file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file.stamp().file())) {
            bytes = in.readNBytes(Tags.MAX_SIZE + 1);
        } catch (NoSuchFileException removedMeanwhile) {
            return List.of();
        }
        Optional<TagFile> several = TagFile.split(bytes);
        if (several.isEmpty()) {
            return List.of(evidence(file.name(), bytes.length > Tags.MAX_SIZE ? bytes : Tags.toNetworkUnicode(bytes)));
        }
        // A file can hold one identifier twice, so the later copies are numbered.
        Map<String, Integer> copies = new HashMap<>();
        List<Evidence> all = new ArrayList<>();
        for (Bytes tag : several.get().tags()) {
            Evidence one = evidence(file.name(), tag.toArray());
            int copy = copies.merge(one.softwareId(), 1, Integer::sum);
            String instance = copy == 1 ? one.instance() : one.instance() + "#" + copy;
            all.add(new Evidence(kind(), instance, one.dataModelType(), one.softwareId(), one.locator(), one.record()));
        }
        if (!several.get().whole()) {
            // Given the content, a server would read the first tag and take it for all.
            all.add(opaque(file.name(), bytes, Tags.read(bytes) instanceof Tag ? Bytes.EMPTY : Bytes.wrap(bytes)));
        }
        return all;
    }

    private Evidence evidence(Path file, byte[] record) {
        if (!(Tags.read(record) instanceof Tag tag)) {
            return opaque(file, record, record.length > Tags.MAX_SIZE ? Bytes.EMPTY : Bytes.wrap(record));
        }
        String own = tag.softwareId();
        String softwareId = own != null && own.getBytes(UTF_8).length <= MAX_IDENTIFIER_LENGTH
                ? WireText.lossless(Bytes.utf8(own))
                : opaqueId(record);
        return new Evidence(
                kind(), uri(file), tag.format().dataModelType(), softwareId, locator(file), Bytes.wrap(record));
    }

    /** What cannot be read is still reported, under a name made from its content, so that the server sees the doubt. */
    private Evidence opaque(Path file, byte[] content, Bytes record) {
        return new Evidence(kind(), uri(file), OPAQUE_DATA_MODEL, opaqueId(content), locator(file), record);
    }

    private static String opaqueId(byte[] content) {
        return PackageTag.CREATOR + "__opaque_" + Digest.of(content);
    }

    /** ISO/IEC 19770-2:2015 puts a product's tags in a "swidtag" directory within its own. */
    private String locator(Path file) {
        for (Path above = file.getParent(); above != null && above.startsWith(root); above = above.getParent()) {
            Path product = above.getParent();
            if (above.endsWith("swidtag") && !shared.contains(above) && product != null && product.startsWith(root)) {
                return product.equals(root) ? uri(root) : uri(product) + "/";
            }
        }
        return "";
    }

    /** A file URI as seen from inside the root. */
    private String uri(Path path) {
        // Java ends the URI with a slash by what the host finds at the path, which a link could mislead.
        String prefix = root.toUri().getRawPath();
        return "file:///"
                + (path.equals(root)
                        ? ""
                        : path.toUri().getRawPath().substring(prefix.length()).replaceFirst("/$", ""));
    }

    private Listing list() {
        Listing listing = new Listing(root);
        directories.forEach(directory -> listing.visit(directory, directory, List.of()));
        return listing;
    }

    /** A tag file by the name that it was found under, and the stamp of what that name leads to. */
    private record TagPath(Path name, FileStamp stamp) {}

    private static final class Listing {
        private final Path root;
        private final List<Path> watched = new ArrayList<>();
        private final Map<Path, TagPath> files = new TreeMap<>();
        private final List<IOException> failures = new ArrayList<>();
        private Instant modified = Instant.EPOCH;

        Listing(Path root) {
            this.root = root;
        }

        /** With {@code above} as the directories that lead here, without links. */
        void visit(Path name, Path entry, List<Path> above) {
            try {
                Path found = entry;
                if (above.isEmpty() || Files.isSymbolicLink(entry)) {
                    if (!above.isEmpty()) {
                        watched.add(entry);
                    }
                    found = Links.resolve(root, entry).orElseThrow(() -> new NoSuchFileException(entry.toString()));
                }
                BasicFileAttributes attributes = Files.readAttributes(found, BasicFileAttributes.class, NOFOLLOW_LINKS);
                if (attributes.isDirectory()) {
                    visitDirectory(name, found, above, attributes);
                } else if (isTagFile(name, attributes)) {
                    files.put(name, new TagPath(name, FileStamp.of(found, attributes)));
                    noteTime(attributes);
                }
            } catch (NoSuchFileException absent) {
                // A product that is removed can leave a link to its tag behind.
            } catch (IOException e) {
                failures.add(e);
            }
        }

        private void visitDirectory(Path name, Path directory, List<Path> above, BasicFileAttributes attributes)
                throws IOException {
            // A link to a directory above leads to nothing new.
            if (above.size() < MAX_DIRECTORY_DEPTH && !above.contains(directory)) {
                watched.add(directory);
                noteTime(attributes);
                List<Path> way =
                        Stream.concat(above.stream(), Stream.of(directory)).toList();
                for (Path entry : Links.list(root, directory, "*")) {
                    visit(name.resolve(entry.getFileName()), entry, way);
                }
            }
        }

        /** An empty file is one that is about to be written. */
        private static boolean isTagFile(Path name, BasicFileAttributes attributes) {
            return TAG_FILE.matcher(String.valueOf(name.getFileName())).matches()
                    && attributes.isRegularFile()
                    && attributes.size() > 0;
        }

        private void noteTime(BasicFileAttributes attributes) {
            Instant time = attributes.lastModifiedTime().toInstant();
            modified = time.isAfter(modified) ? time : modified;
        }
    }
}
