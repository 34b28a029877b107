package io.muster.store.control.advisories;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.core.internal.advisory.OsvReader;
import io.muster.core.internal.advisory.OsvRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;

class OsvFilesTest {
    private static final byte[] RECORD = "{\"id\": \"A-1\", \"modified\": \"2024-01-01T00:00:00Z\"}".getBytes(UTF_8);

    @Test
    void readsAFilePlainOrGzipped() throws IOException {
        ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(gzipped)) {
            gzip.write(RECORD);
        }

        assertThat(read(RECORD)).containsExactly("upload A-1");
        assertThat(read(gzipped.toByteArray())).containsExactly("upload A-1");
    }

    @Test
    void readsOnlyTheJsonInAZip() throws IOException {
        assertThat(read(zip("Debian/a.json", "README.md", "__MACOSX/._a.json", "B.JSON")))
                .containsExactly("Debian/a.json A-1", "B.JSON A-1");
    }

    @Test
    void noticesAZipThatIsCutOffAnywhereBeforeItsDirectory() throws IOException {
        byte[] whole = zip("a.json", "b.json");
        int directory = new String(whole, ISO_8859_1).indexOf("PK\1\2");

        for (int length = 2; length <= directory; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatIOException().as("cut at %d", length).isThrownBy(() -> read(cut));
        }
    }

    @Test
    void refusesAZipWithADamagedName() throws IOException {
        byte[] damaged = new String(zip("a.json"), ISO_8859_1)
                .replace("a.json", "\u00ff.json")
                .getBytes(ISO_8859_1);

        assertThatIOException().isThrownBy(() -> read(damaged));
    }

    private static byte[] zip(String... names) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (String name : names) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write(RECORD);
            }
        }
        return bytes.toByteArray();
    }

    private static List<String> read(byte[] upload) throws IOException {
        List<String> heard = new ArrayList<>();
        OsvFiles.read(
                "upload",
                new ByteArrayInputStream(upload),
                new OsvReader(release -> true),
                file -> new OsvReader.Listener() {
                    @Override
                    public void found(OsvRecord record) {
                        heard.add(file + " " + record.id());
                    }

                    @Override
                    public void refused(String reason) {
                        heard.add(file + " " + reason);
                    }
                });
        return heard;
    }
}
