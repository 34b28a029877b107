package io.muster.protocol.swima;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The sub-blocks of RFC 8412 sections 5.6 to 5.10. */
final class RfcLayout implements Layout {
    @Override
    public long requestType() {
        return 13;
    }

    @Override
    public long firstErrorCode() {
        return 4;
    }

    @Override
    public boolean hasSourceMetadata() {
        return true;
    }

    @Override
    public boolean canTarget(String softwareId) {
        return Fields.fits(softwareId);
    }

    @Override
    public String readTarget(WireReader in) {
        return Fields.readText(in, "Software Identifier");
    }

    @Override
    public void writeTarget(WireWriter out, String softwareId) {
        Fields.writeText(out, softwareId);
    }

    @Override
    public SoftwareEntry readEntry(WireReader in, boolean identifiersOnly) {
        // An entry is laid out as the end of an event, with a reserved byte in place of the action.
        return readEvent(in, 0, null, identifiersOnly).entry();
    }

    @Override
    public void writeEntry(WireWriter out, SoftwareEntry entry, boolean identifiersOnly) {
        write(out, entry, 0, identifiersOnly);
    }

    @Override
    public SoftwareEvent readEvent(WireReader in, long eid, @Nullable Instant time, boolean identifiersOnly) {
        long recordId = in.u32("Record Identifier");
        DataModel dataModel = new DataModel(in.u24("Data Model Type PEN"), in.u8("Data Model Type"));
        int sourceId = in.u8("Source Identification Number");
        Action action = Action.of(in.u8("Action or Reserved"));
        String softwareId = Fields.readText(in, "Software Identifier");
        String locator = Fields.readText(in, "Software Locator");
        Bytes record = identifiersOnly ? Bytes.EMPTY : in.bytes(in.u32("Record Length"), "Record");
        return new SoftwareEvent(
                eid, time, action, new SoftwareEntry(recordId, dataModel, sourceId, softwareId, locator, record));
    }

    @Override
    public void writeEvent(WireWriter out, SoftwareEvent event, boolean identifiersOnly) {
        write(out, event.entry(), event.action().code(), identifiersOnly);
    }

    private static void write(WireWriter out, SoftwareEntry entry, int action, boolean identifiersOnly) {
        out.u32(entry.recordId())
                .u24(entry.dataModel().pen())
                .u8(entry.dataModel().type());
        out.u8(entry.sourceId()).u8(action);
        Fields.writeText(out, entry.softwareId());
        Fields.writeText(out, entry.locator());
        if (!identifiersOnly) {
            out.u32(entry.record().length()).bytes(entry.record());
        }
    }
}
