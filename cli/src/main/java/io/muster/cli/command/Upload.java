package io.muster.cli.command;

import io.muster.cli.terminal.Failure;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The files of one request: one as it is, or many zipped while they are sent, so that memory stays small. */
record Upload(List<Path> files, long size) {
    private static final Pattern ADVISORIES = Pattern.compile("[^.].*\\.(json|jsonl|zip|gz)");
    private static final long LARGEST_ZIPPED = 4 << 20;

    /** Takes every file that was named, and from a directory those that look like advisories. */
    static List<Upload> plan(List<Path> named) {
        Set<Path> files = new LinkedHashSet<>();
        named.forEach(path -> files.addAll(Files.isDirectory(path) ? within(path) : List.of(path.normalize())));
        List<Upload> uploads = new ArrayList<>();
        List<Path> small = new ArrayList<>();
        long smallSize = 0;
        for (Path file : files) {
            long size = size(file);
            if (size <= LARGEST_ZIPPED && name(file).endsWith(".json")) {
                small.add(file);
                smallSize += size;
            } else {
                uploads.add(new Upload(List.of(file), size));
            }
        }
        if (!small.isEmpty()) {
            uploads.add(new Upload(small, smallSize));
        }
        return uploads;
    }

    /** Tells {@code progress} of the files' bytes as they are read. */
    InputStream open(LongConsumer progress) {
        if (files.size() > 1) {
            return new SequenceInputStream(new Zipper(files.iterator(), progress));
        }
        try {
            return new FilterInputStream(Files.newInputStream(files.get(0))) {
                @Override
                public int read(byte[] buffer, int offset, int length) throws IOException {
                    int read = super.read(buffer, offset, length);
                    progress.accept(Math.max(0, read));
                    return read;
                }
            };
        } catch (IOException e) {
            throw Failure.ofFile(files.get(0), e);
        }
    }

    private static List<Path> within(Path directory) {
        try (Stream<Path> tree = Files.walk(directory, FileVisitOption.FOLLOW_LINKS)) {
            return tree.filter(file -> ADVISORIES.matcher(name(file)).matches() && Files.isRegularFile(file))
                    .map(Path::normalize)
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw Failure.ofFile(directory, e);
        } catch (UncheckedIOException e) {
            throw Failure.ofFile(directory, Objects.requireNonNull(e.getCause()));
        }
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    }

    private static long size(Path file) {
        try {
            return Files.size(file);
        } catch (IOException e) {
            throw Failure.ofFile(file, e);
        }
    }

    /** Gives a zip archive one entry at a time. */
    @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing newer.
    private static final class Zipper implements Enumeration<InputStream> {
        private final Iterator<Path> files;
        private final LongConsumer progress;
        private final ByteArrayOutputStream written = new ByteArrayOutputStream();
        private final ZipOutputStream zip = new ZipOutputStream(written);

        Zipper(Iterator<Path> files, LongConsumer progress) {
            this.files = files;
            this.progress = progress;
            zip.setLevel(Deflater.BEST_SPEED);
        }

        @Override
        public boolean hasMoreElements() {
            return files.hasNext();
        }

        @Override
        public InputStream nextElement() {
            Path file = files.next();
            written.reset();
            try {
                zip.putNextEntry(new ZipEntry(file.toString()));
                progress.accept(Files.copy(file, zip));
                zip.closeEntry();
                if (!files.hasNext()) {
                    zip.close();
                }
            } catch (IOException e) {
                throw Failure.ofFile(file, e);
            }
            return new ByteArrayInputStream(written.toByteArray());
        }
    }
}
