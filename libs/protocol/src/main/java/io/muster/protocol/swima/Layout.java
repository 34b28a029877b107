package io.muster.protocol.swima;

import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Where the dialects differ: their numbers, and the fields that describe one piece of software. */
sealed interface Layout permits RfcLayout, DraftLayout {
    /** The other attribute types follow this one, in the same order in both dialects. */
    long requestType();

    /** The other error codes follow this one, in the same order in both dialects. */
    long firstErrorCode();

    boolean hasSourceMetadata();

    boolean canTarget(String softwareId);

    String readTarget(WireReader in);

    void writeTarget(WireWriter out, String softwareId);

    SoftwareEntry readEntry(WireReader in, boolean identifiersOnly);

    void writeEntry(WireWriter out, SoftwareEntry entry, boolean identifiersOnly);

    /** Reads what follows an event's EID and timestamp. */
    SoftwareEvent readEvent(WireReader in, long eid, @Nullable Instant time, boolean identifiersOnly);

    /** Writes what follows an event's EID and timestamp. */
    void writeEvent(WireWriter out, SoftwareEvent event, boolean identifiersOnly);
}
