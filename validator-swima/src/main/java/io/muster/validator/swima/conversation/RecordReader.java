package io.muster.validator.swima.conversation;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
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
import org.jspecify.annotations.Nullable;

/** Turns the entries of a response into records. A fleet mostly shares its tags, so each is parsed once. */
final class RecordReader {
    private static final long REMEMBERED_CHARACTERS = 16_000_000;
    private static final int OVERHEAD = 400;

    /** By content, so that what one endpoint reports never changes what is known of another (ruling S9). */
    private record Key(String contentHash, String softwareId, boolean isTag) {}

    private final Cache<Key, Software> described = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(REMEMBERED_CHARACTERS)
            .weigher((Key key, Software software) -> weight(software))
            .build();

    /** Adds the entry's bytes, if it has any, to {@code contents}. */
    SoftwareRecord read(SoftwareEntry entry, Map<String, RecordContent> contents) {
        return new SoftwareRecord(software(entry, contents), entry.recordId(), entry.sourceId(), entry.locator());
    }

    private Software software(SoftwareEntry entry, Map<String, RecordContent> contents) {
        Bytes record = entry.record();
        if (record.isEmpty()) {
            return opaque(entry.softwareId(), null);
        }
        DataModel model = entry.dataModel();
        Software software =
                described.get(new Key(sha256(record), entry.softwareId(), model.isTag()), key -> describe(key, record));
        contents.computeIfAbsent(
                software.getContentHash().orElseThrow(),
                hash -> new RecordContent(hash, model.pen(), model.type(), record.asBuffer()));
        return software;
    }

    /** A record that is no readable tag is listed by its identifier, and is never an error (ruling S8). */
    private static Software describe(Key key, Bytes record) {
        Tag tag = key.isTag() && Tags.read(record.toArray()) instanceof Tag read ? read : null;
        String softwareId = key.softwareId();
        // The draft sends no identifier beside a tag (ruling S4).
        if (softwareId.isEmpty()) {
            String ownId = tag == null ? null : tag.softwareId();
            softwareId = ownId == null ? "sha256:" + key.contentHash() : WireText.lossless(Bytes.utf8(ownId));
        }
        if (tag == null) {
            return opaque(softwareId, key.contentHash());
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

    private static Software opaque(String softwareId, @Nullable String contentHash) {
        return new Software(softwareId, null, null, null, null, null, null, null, null, contentHash);
    }

    private static int weight(Software software) {
        int weight = OVERHEAD;
        for (int field = 0; field < software.getSchema().getFields().size(); field++) {
            weight += software.get(field) instanceof String text ? text.length() : 0;
        }
        return weight;
    }

    private static String sha256(Bytes record) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            digest.update(record.asBuffer());
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }
}
