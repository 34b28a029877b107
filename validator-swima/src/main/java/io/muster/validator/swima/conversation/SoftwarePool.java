package io.muster.validator.swima.conversation;

import io.muster.schemas.Software;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One object for each piece of software, however many inventories have it. Not thread-safe. */
public final class SoftwarePool {
    /** Ten strings and their two map entries, without the text. */
    private static final int OVERHEAD_BYTES = 600;

    /** By content, so that what one endpoint reports never changes what is known of another. */
    record Key(String contentHash, String softwareId, boolean isTag) {}

    private final Map<Software, Software> shared = new HashMap<>();
    private final Map<Key, Software> described = new HashMap<>();
    private final Map<String, Software> bare = new HashMap<>();
    private long bytes;

    public Software share(Software software) {
        Software known = shared.putIfAbsent(software, software);
        if (known != null) {
            return known;
        }
        bytes += OVERHEAD_BYTES;
        for (int field = 0; field < software.getSchema().getFields().size(); field++) {
            bytes += software.get(field) instanceof String text ? text.length() : 0;
        }
        return software;
    }

    /** About how much memory the pool holds on to. */
    public long bytes() {
        return bytes;
    }

    public void clear() {
        shared.clear();
        described.clear();
        bare.clear();
        bytes = 0;
    }

    /** Software of which only the identifier is known. */
    Software identified(String softwareId) {
        Software known = bare.get(softwareId);
        if (known == null) {
            known = share(opaque(softwareId, null));
            bare.put(known.getSoftwareId(), known);
        }
        return known;
    }

    static Software opaque(String softwareId, @Nullable String contentHash) {
        return new Software(softwareId, null, null, null, null, null, null, null, null, contentHash);
    }

    /** A fleet mostly shares its tags, so each is parsed once. */
    Software described(Key key, Supplier<Software> parse) {
        return described.computeIfAbsent(key, unused -> share(parse.get()));
    }
}
