package io.muster.core.internal.advisory;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** What the reader made of some OSV, and builders of OSV and of packages. */
public final class Osv implements OsvReader.Listener {
    static final Instant NOW = Instant.parse("2024-01-08T00:00:00Z");

    final List<OsvRecord> records = new ArrayList<>();
    final List<String> refusals = new ArrayList<>();

    static Osv read(InputStream input) {
        Osv result = new Osv();
        try {
            new OsvReader(release -> true).read(input, result);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return result;
    }

    static Osv read(String json) {
        return read(new ByteArrayInputStream(json.getBytes(UTF_8)));
    }

    public static AdvisoryIndex index(String... records) {
        Osv read = read("[" + String.join(",", records) + "]");
        if (!read.refusals.isEmpty()) {
            throw new AssertionError(read.refusals);
        }
        AdvisoryIndex index = new AdvisoryIndex(Duration.ofDays(90));
        read.records.forEach(record -> index.update(record.id(), record.advisory()));
        return index;
    }

    /** Matches a system whose running kernel is not known, a week after the records here were published. */
    static Exposure match(AdvisoryIndex index, Platform platform, Collection<Software> software) {
        return new InventoryMatcher(index, NOW).match(platform, null, software);
    }

    /** A record published at the start of 2024. Its events and further fields are JSON with single quotes. */
    public static String record(String id, String ecosystem, String name, String events, String fields) {
        return """
                {'id': '%s', 'modified': '2024-02-01T00:00:00Z', 'published': '2024-01-01T00:00:00Z', %s 'affected': [
                {'package': {'ecosystem': '%s', 'name': '%s'}, 'ranges': [{'type': 'ECOSYSTEM', 'events': [%s]}]}]}
                """.formatted(id, fields.isEmpty() ? "" : fields + ",", ecosystem, name, events)
                .replace('\'', '"');
    }

    public static String fixedIn(String version) {
        return "{'introduced': '0'}, {'fixed': '" + version + "'}";
    }

    /** A package as Muster's agent reports it. */
    public static Software built(String type, String name, String version, String source, String sourceVersion) {
        return Software.newBuilder(tagged(name, version))
                .setPurl("pkg:" + type + "/" + name)
                .setSourceName(source)
                .setSourceVersion(sourceVersion)
                .build();
    }

    /** A package as strongSwan reports it. */
    public static Software tagged(String name, String version) {
        return Software.newBuilder()
                .setSoftwareId("org__" + name + "-" + version)
                .setName(name)
                .setVersion(version)
                .build();
    }

    @Override
    public void found(OsvRecord record) {
        records.add(record);
    }

    @Override
    public void refused(String reason) {
        refusals.add(reason);
    }
}
