package io.muster.protocol.swima;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The field tables of the draft's sections 4.9 to 4.13. The draft's tables of attribute types are garbled. They are
 * read as 17 for the request, 18 and 19 for identifier inventory and events, 20 and 21 for tag inventory and events,
 * and 22 and 23 for the subscription status request and response.
 */
final class DraftLayout implements Layout {
    /** Joins tag creator and unique ID, as RFC 8412 section 6.2.2 does. */
    private static final String SEPARATOR = "__";

    @Override
    public long requestType() {
        return 17;
    }

    @Override
    public long firstErrorCode() {
        return 0x20;
    }

    @Override
    public boolean hasSourceMetadata() {
        return false;
    }

    @Override
    public boolean canTarget(String softwareId) {
        return softwareId.contains(SEPARATOR) && Fields.fits(softwareId);
    }

    @Override
    public String readTarget(WireReader in) {
        return Fields.readText(in, "Tag Creator") + SEPARATOR + Fields.readText(in, "Unique Software ID");
    }

    @Override
    public void writeTarget(WireWriter out, String softwareId) {
        int split = softwareId.indexOf(SEPARATOR);
        if (split < 0) {
            throw new IllegalArgumentException("The draft needs an identifier of the form creator__uniqueId");
        }
        Fields.writeText(out, softwareId.substring(0, split));
        Fields.writeText(out, softwareId.substring(split + SEPARATOR.length()));
    }

    @Override
    public SoftwareEntry readEntry(WireReader in, boolean identifiersOnly) {
        String softwareId = identifiersOnly ? readTarget(in) : "";
        String instanceId = Fields.readText(in, "Instance ID");
        Bytes tag = identifiersOnly ? Bytes.EMPTY : in.bytes(in.u32("Tag Length"), "Tag");
        return new SoftwareEntry(0, DataModel.SWID_2015, 0, softwareId, instanceId, tag);
    }

    @Override
    public void writeEntry(WireWriter out, SoftwareEntry entry, boolean identifiersOnly) {
        if (identifiersOnly) {
            writeTarget(out, entry.softwareId());
        }
        Fields.writeText(out, entry.locator());
        if (!identifiersOnly) {
            out.u32(entry.record().length()).bytes(entry.record());
        }
    }

    @Override
    public SoftwareEvent readEvent(WireReader in, long eid, @Nullable Instant time, boolean identifiersOnly) {
        return new SoftwareEvent(eid, time, Action.of(in.u8("Action")), readEntry(in, identifiersOnly));
    }

    @Override
    public void writeEvent(WireWriter out, SoftwareEvent event, boolean identifiersOnly) {
        writeEntry(out.u8(event.action().code()), event.entry(), identifiersOnly);
    }
}
