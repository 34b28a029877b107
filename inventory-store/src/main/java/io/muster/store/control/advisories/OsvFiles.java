package io.muster.store.control.advisories;

import io.muster.core.internal.advisory.OsvReader;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Finds the OSV JSON in a stream that is plain, gzipped or a zip. Nothing is written to disk or held whole. */
final class OsvFiles {
    private static final byte[] ZIP = {'P', 'K'};
    private static final byte[] GZIP = {0x1F, (byte) 0x8B};

    private OsvFiles() {}

    /** Hands each file to the reader, with the listener for that file's name. */
    static void read(String name, InputStream input, OsvReader reader, Function<String, OsvReader.Listener> listeners)
            throws IOException {
        BufferedInputStream buffered = new BufferedInputStream(input);
        if (startsWith(buffered, GZIP)) {
            try (InputStream plain = new GZIPInputStream(buffered)) {
                reader.read(plain, listeners.apply(name));
            }
        } else if (startsWith(buffered, ZIP)) {
            try (ZipInputStream zip = new WholeZip(buffered)) {
                for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                    if (isJson(entry.getName())) {
                        reader.read(zip, listeners.apply(entry.getName()));
                    }
                }
            }
        } else {
            reader.read(buffered, listeners.apply(name));
        }
    }

    /** Leaves out the "._" twins that macOS adds to an archive. */
    private static boolean isJson(String path) {
        String name = path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
        return !name.startsWith(".") && name.matches("(?s).*\\.(json|jsonl|ndjson)");
    }

    private static boolean startsWith(BufferedInputStream input, byte[] magic) throws IOException {
        input.mark(magic.length);
        boolean found = Arrays.equals(input.readNBytes(magic.length), magic);
        input.reset();
        return found;
    }

    /** ZipInputStream takes an archive that was cut off between two files for a complete one. */
    private static final class WholeZip extends ZipInputStream {
        /** Latin-1 reads any name. One that is flagged as UTF-8 is still read as that. */
        WholeZip(InputStream input) {
            super(input, StandardCharsets.ISO_8859_1);
        }

        @Override
        public @Nullable ZipEntry getNextEntry() throws IOException {
            ZipEntry entry;
            try {
                entry = super.getNextEntry();
            } catch (IllegalArgumentException e) {
                throw new IOException("a file's name is not valid UTF-8", e);
            }
            // The central directory follows the last file, and is longer than the header that was read of it.
            if (entry == null && in.read() < 0) {
                throw new EOFException();
            }
            return entry;
        }
    }
}
