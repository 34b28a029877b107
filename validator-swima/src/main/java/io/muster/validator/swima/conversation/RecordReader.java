package io.muster.validator.swima.conversation;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;
import io.muster.schemas.RecordContent;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;

/** Turns the entries of a response into records. Not thread-safe. */
final class RecordReader {
    private final SoftwarePool pool;
    private final MessageDigest sha256;

    RecordReader(SoftwarePool pool) {
        this.pool = pool;
        try {
            sha256 = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }

    /** Adds the entry's bytes, if it has any, to {@code contents}. */
    SoftwareRecord read(SoftwareEntry entry, Map<String, RecordContent> contents) {
        return new SoftwareRecord(software(entry, contents), entry.recordId(), entry.sourceId(), entry.locator());
    }

    private Software software(SoftwareEntry entry, Map<String, RecordContent> contents) {
        Bytes record = entry.record();
        if (record.isEmpty()) {
            return pool.identified(entry.softwareId());
        }
        DataModel model = entry.dataModel();
        sha256.update(record.asBuffer());
        SoftwarePool.Key key =
                new SoftwarePool.Key(HexFormat.of().formatHex(sha256.digest()), entry.softwareId(), model.isTag());
        Software software = pool.described(key, () -> describe(key, record));
        contents.computeIfAbsent(
                software.getContentHash().orElseThrow(),
                hash -> new RecordContent(hash, model.pen(), model.type(), record.asBuffer()));
        return software;
    }

    /** A record that is no readable tag is listed by its identifier, and is never an error (RFC 8412 section 3.2). */
    private static Software describe(SoftwarePool.Key key, Bytes record) {
        Tag tag = key.isTag() && Tags.read(record.toArray()) instanceof Tag read ? read : null;
        String softwareId = key.softwareId();
        // The draft sends no identifier beside a tag.
        if (softwareId.isEmpty()) {
            String ownId = tag == null ? null : tag.softwareId();
            softwareId = ownId == null ? "sha256:" + key.contentHash() : WireText.lossless(Bytes.utf8(ownId));
        }
        if (tag == null) {
            return SoftwarePool.opaque(softwareId, key.contentHash());
        }
        return new Software(
                softwareId,
                tag.name(),
                tag.version(),
                tag.versionScheme(),
                tag.architecture(),
                tag.packageUrl(),
                tag.sourceName(),
                tag.sourceVersion(),
                tag.kind().name().toLowerCase(Locale.ROOT),
                key.contentHash());
    }
}
