package io.muster.protocol.swima;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.swima.SourceMetadataResponse.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The attribute headers, which both dialects share, around the sub-blocks of a {@link Layout}. */
final class AttributeCodec {
    // Counted from the dialect's request type.
    private static final int REQUEST = 0;
    private static final int IDENTIFIER_INVENTORY = 1;
    private static final int IDENTIFIER_EVENTS = 2;
    private static final int INVENTORY = 3;
    private static final int EVENTS = 4;
    private static final int STATUS_REQUEST = 5;
    private static final int STATUS_RESPONSE = 6;
    private static final int METADATA_REQUEST = 7;
    private static final int METADATA_RESPONSE = 8;

    private static final int CLEAR_SUBSCRIPTIONS = 0x80;
    private static final int SUBSCRIBE = 0x40;
    private static final int IDENTIFIERS_ONLY = 0x20;
    private static final int FULFILLMENT = 0x80;

    private static final int MAX_SUBSCRIPTIONS = 1024;

    private final Layout layout;
    private final ErrorCodec errors;

    AttributeCodec(Layout layout) {
        this.layout = layout;
        this.errors = new ErrorCodec(layout.firstErrorCode());
    }

    long requestType() {
        return layout.requestType();
    }

    boolean canTarget(String softwareId) {
        return layout.canTarget(softwareId);
    }

    Optional<SwimaAttribute> decode(long type, Bytes value) {
        WireReader in = new WireReader(value);
        if (type == Dialect.ERROR_TYPE) {
            return Optional.of(errors.read(in));
        }
        long kind = type - layout.requestType();
        if (kind < REQUEST || kind > (layout.hasSourceMetadata() ? METADATA_RESPONSE : STATUS_RESPONSE)) {
            return Optional.empty();
        }
        SwimaAttribute attribute = switch ((int) kind) {
            case REQUEST -> readRequest(in, InventoryResponse.MAX_ENTRIES);
            case IDENTIFIER_INVENTORY, INVENTORY -> readInventory(in, kind == IDENTIFIER_INVENTORY);
            case IDENTIFIER_EVENTS, EVENTS -> readEvents(in, kind == IDENTIFIER_EVENTS);
            case STATUS_REQUEST -> new SubscriptionStatusRequest();
            case STATUS_RESPONSE -> readStatus(in);
            case METADATA_REQUEST -> new SourceMetadataRequest();
            default -> readSources(in);
        };
        in.expectEnd("the attribute's last field");
        return Optional.of(attribute);
    }

    EncodedAttribute encode(SwimaAttribute attribute) {
        WireWriter out = new WireWriter();
        if (attribute instanceof CollectorError error) {
            errors.write(out, error);
            return new EncodedAttribute(Dialect.ERROR_TYPE, out.toBytes());
        }
        int kind = write(out, attribute);
        return new EncodedAttribute(layout.requestType() + kind, out.toBytes());
    }

    private SoftwareRequest readRequest(WireReader in, int maxTargets) {
        int flags = in.u8("Flags");
        int count = count(in, "Software Identifier Count", maxTargets);
        return new SoftwareRequest(
                (flags & CLEAR_SUBSCRIPTIONS) != 0,
                (flags & SUBSCRIBE) != 0,
                (flags & IDENTIFIERS_ONLY) != 0,
                in.u32("Request ID"),
                in.u32("Earliest EID"),
                repeat(count, () -> layout.readTarget(in)));
    }

    private InventoryResponse readInventory(WireReader in, boolean identifiersOnly) {
        int flags = in.u8("Flags");
        int count = count(in, "Record Count", InventoryResponse.MAX_ENTRIES);
        return new InventoryResponse(
                (flags & FULFILLMENT) != 0,
                identifiersOnly,
                in.u32("Request ID Copy"),
                in.u32("EID Epoch"),
                in.u32("Last EID"),
                repeat(count, () -> layout.readEntry(in, identifiersOnly)));
    }

    private EventsResponse readEvents(WireReader in, boolean identifiersOnly) {
        boolean fulfillment = (in.u8("Flags") & FULFILLMENT) != 0;
        int count = count(in, "Event Count", EventsResponse.MAX_EVENTS);
        long requestId = in.u32("Request ID Copy");
        long epoch = in.u32("EID Epoch");
        long lastEid = in.u32("Last EID");
        int offset = in.offset();
        long lastConsulted = in.u32("Last Consulted EID");
        if (lastConsulted > lastEid) {
            throw new MalformedException(
                    offset, "Last Consulted EID " + lastConsulted + " is past Last EID " + lastEid);
        }
        List<SoftwareEvent> events =
                repeat(count, () -> layout.readEvent(in, in.u32("EID"), Fields.readTimestamp(in), identifiersOnly));
        return new EventsResponse(fulfillment, identifiersOnly, requestId, epoch, lastEid, lastConsulted, events);
    }

    private SubscriptionStatusResponse readStatus(WireReader in) {
        in.u8("Status Flags");
        int count = count(in, "Subscription Record Count", MAX_SUBSCRIPTIONS);
        List<SoftwareRequest> subscriptions = new ArrayList<>();
        int targetsLeft = InventoryResponse.MAX_ENTRIES;
        for (int i = 0; i < count; i++) {
            SoftwareRequest request = readRequest(in, targetsLeft);
            targetsLeft -= request.targets().size();
            subscriptions.add(request);
        }
        return new SubscriptionStatusResponse(subscriptions);
    }

    private static SourceMetadataResponse readSources(WireReader in) {
        in.u16("Reserved");
        return new SourceMetadataResponse(repeat(
                in.u8("Source Count"),
                () -> new Source(in.u8("Source Identification Number"), Fields.readText(in, "Metadata"))));
    }

    private static int count(WireReader in, String field, int limit) {
        int offset = in.offset();
        int count = in.u24(field);
        if (count > limit) {
            throw new TooManyEntriesException(offset, field, count, limit);
        }
        return count;
    }

    /** The list grows with what is read, never by the count that the peer claims. */
    private static <T> List<T> repeat(int count, Supplier<T> read) {
        List<T> items = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            items.add(read.get());
        }
        return items;
    }

    /** Writes the attribute's value and returns its kind. */
    private int write(WireWriter out, SwimaAttribute attribute) {
        if (attribute instanceof SoftwareRequest request) {
            writeRequest(out, request);
            return REQUEST;
        }
        if (attribute instanceof InventoryResponse inventory) {
            writeHeader(out, inventory, inventory.entries().size());
            inventory.entries().forEach(entry -> layout.writeEntry(out, entry, inventory.identifiersOnly()));
            return inventory.identifiersOnly() ? IDENTIFIER_INVENTORY : INVENTORY;
        }
        if (attribute instanceof EventsResponse list) {
            writeHeader(out, list, list.events().size());
            out.u32(list.lastConsultedEid());
            for (SoftwareEvent event : list.events()) {
                Fields.writeTimestamp(out.u32(event.eid()), event.time());
                layout.writeEvent(out, event, list.identifiersOnly());
            }
            return list.identifiersOnly() ? IDENTIFIER_EVENTS : EVENTS;
        }
        if (attribute instanceof SubscriptionStatusRequest) {
            return STATUS_REQUEST;
        }
        if (attribute instanceof SubscriptionStatusResponse status) {
            out.u8(0).u24(status.subscriptions().size());
            status.subscriptions().forEach(request -> writeRequest(out, request));
            return STATUS_RESPONSE;
        }
        if (!layout.hasSourceMetadata()) {
            throw new IllegalArgumentException("The draft has no source metadata");
        }
        if (attribute instanceof SourceMetadataResponse metadata) {
            out.u16(0).u8(metadata.sources().size());
            metadata.sources().forEach(source -> Fields.writeText(out.u8(source.id()), source.metadata()));
            return METADATA_RESPONSE;
        }
        return METADATA_REQUEST;
    }

    private void writeRequest(WireWriter out, SoftwareRequest request) {
        out.u8((request.clearSubscriptions() ? CLEAR_SUBSCRIPTIONS : 0)
                | (request.subscribe() ? SUBSCRIBE : 0)
                | (request.identifiersOnly() ? IDENTIFIERS_ONLY : 0));
        out.u24(request.targets().size()).u32(request.requestId()).u32(request.earliestEid());
        request.targets().forEach(target -> layout.writeTarget(out, target));
    }

    private static void writeHeader(WireWriter out, SoftwareResponse response, int count) {
        out.u8(response.fulfillment() ? FULFILLMENT : 0).u24(count);
        out.u32(response.requestId()).u32(response.epoch()).u32(response.lastEid());
    }
}
