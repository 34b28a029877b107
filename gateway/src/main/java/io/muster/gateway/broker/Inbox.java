package io.muster.gateway.broker;

import io.muster.protocol.MalformedException;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.NextSegment;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.Reassembly;
import io.muster.protocol.patnc.SegmentEnvelope;
import io.muster.protocol.patnc.SegmentationContract;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pttls.Framer;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads an endpoint's PA-TNC messages and joins their segments, so that a validator sees whole attributes. */
final class Inbox {
    static final int MAX_ATTRIBUTES = 4096;
    static final int MAX_TRANSFERS = 16;

    private static final int MAX_REPLIES = 64;
    private static final long LAST_GENERAL_TYPE = 12;
    private static final long LAST_SWIMA_TYPE = 23;
    private static final Set<AttributeType> VENDOR_TYPES = Set.of(
            DeviceId.TYPE,
            SegmentationContract.REQUEST,
            SegmentationContract.RESPONSE,
            SegmentEnvelope.TYPE,
            NextSegment.TYPE);

    private final Outbox outbox;
    private final List<PostureMessage> held = new ArrayList<>();
    private final Map<TransferId, Transfer> transfers = new LinkedHashMap<>();
    private int attributes;
    private @Nullable Address offeredContract;

    Inbox(Outbox outbox) {
        this.outbox = outbox;
    }

    /** A message that cannot be read is held as its fault, and none of its attributes is. */
    void add(PbPa message, int validatorId) {
        Address from = new Address(message.type(), message.collectorId(), validatorId);
        try {
            PaMessage decoded = PaMessage.decode(message.body());
            for (int index = 0; index < decoded.attributes().size(); index++) {
                Attribute attribute = decoded.attributes().get(index);
                if (attribute.noSkip() && !supported(message.type(), attribute.type())) {
                    String fault = "mandatory attribute %d of vendor %d is unsupported at offset %d"
                            .formatted(attribute.type().type(), attribute.type().vendorId(), decoded.offsetOf(index));
                    refuse(from, fault, PaError.attributeTypeNotSupported(message.body(), attribute));
                    return;
                }
            }
            read(from, message, decoded);
        } catch (MalformedException e) {
            refuse(from, String.valueOf(e.getMessage()), PaError.answering(message.body(), e));
        }
    }

    /** Ends a CDATA or CRETRY batch. Returns true when segments are missing, having asked for them. */
    boolean askForSegments() {
        for (TransferId id : List.copyOf(transfers.keySet())) {
            Transfer transfer = transfers.get(id);
            if (transfer != null && transfer.asked) {
                transfers.remove(id);
                hold(id.from(), "the segment at offset " + transfer.reassembly.length() + " did not come");
            }
        }
        transfers.forEach((id, transfer) -> {
            transfer.asked = true;
            outbox.reply(id.from(), new NextSegment(id.baseId(), false).toAttribute());
        });
        return !transfers.isEmpty();
    }

    /** The SWIMA collector that offered to take segments, which only strongSwan's does unasked. */
    Optional<Address> offeredContract() {
        return Optional.ofNullable(offeredContract);
    }

    boolean isEmpty() {
        return held.isEmpty();
    }

    /** The limit that what is held has passed, in words. */
    Optional<String> excess() {
        if (held.size() > Batch.MAX_MESSAGES || attributes > MAX_ATTRIBUTES) {
            return Optional.of("more than %d PA messages or %d attributes in one round"
                    .formatted(Batch.MAX_MESSAGES, MAX_ATTRIBUTES));
        }
        return transfers.size() > MAX_TRANSFERS
                ? Optional.of("more than " + MAX_TRANSFERS + " segmented attributes at once")
                : Optional.empty();
    }

    List<PostureMessage> take() {
        List<PostureMessage> messages = List.copyOf(held);
        held.clear();
        attributes = 0;
        return messages;
    }

    static PostureMessage faulty(Address from, String fault) {
        return new PostureMessage(
                from.type().vendorId(),
                from.type().subtype(),
                from.collectorId(),
                from.validatorId(),
                false,
                List.of(),
                fault);
    }

    private void read(Address from, PbPa message, PaMessage decoded) {
        List<PostureAttribute> whole = new ArrayList<>();
        boolean segments = false;
        for (int index = 0; index < decoded.attributes().size(); index++) {
            Attribute attribute = decoded.attributes().get(index);
            segments |= attribute.is(SegmentEnvelope.TYPE);
            try {
                unwrap(from, attribute).map(Inbox::toRecord).ifPresent(whole::add);
            } catch (MalformedException e) {
                throw new MalformedException(
                        decoded.offsetOf(index) + Attribute.HEADER_LENGTH + e.offset(), e.reason());
            }
        }
        if (!segments || !whole.isEmpty()) {
            attributes += whole.size();
            held.add(new PostureMessage(
                    message.type().vendorId(),
                    message.type().subtype(),
                    message.collectorId(),
                    message.validatorId(),
                    message.exclusive(),
                    whole,
                    null));
        }
    }

    /** The attribute for the validator that this one is or completes, if any. */
    private Optional<Attribute> unwrap(Address from, Attribute attribute) {
        if (attribute.is(SegmentEnvelope.TYPE)) {
            return join(from, SegmentEnvelope.decode(attribute.value()));
        }
        if (attribute.is(SegmentationContract.REQUEST)) {
            // The contract lets the gateway segment its own attributes. It sends them whole, which is always allowed.
            reply(from, SegmentationContract.decode(attribute.value()).toResponse());
            if (from.type().equals(PaType.SWIMA)) {
                offeredContract = from;
            }
        }
        return attribute.type().vendorId() == AttributeType.TCG && VENDOR_TYPES.contains(attribute.type())
                ? Optional.empty()
                : Optional.of(attribute);
    }

    private Optional<Attribute> join(Address from, SegmentEnvelope envelope) {
        TransferId id = new TransferId(from, envelope.baseId());
        Transfer transfer = transfers.computeIfAbsent(id, unused -> new Transfer());
        transfer.asked = false;
        Optional<Attribute> joined;
        try {
            joined = transfer.reassembly.add(envelope);
        } catch (MalformedException e) {
            transfers.remove(id);
            throw new MalformedException(0, e.reason());
        }
        if (joined.isPresent()) {
            transfers.remove(id);
            if (joined.get().noSkip() && !supported(from.type(), joined.get().type())) {
                throw new MalformedException(0, "the segments hold a mandatory attribute that is unsupported");
            }
        }
        return joined;
    }

    private void refuse(Address from, String fault, PaError error) {
        hold(from, fault);
        // RFC 8412 section 3.9 forbids errors to a SWIMA collector. It hears the fault in the reason string.
        if (!from.type().equals(PaType.SWIMA)) {
            reply(from, error.toAttribute());
        }
    }

    private void hold(Address from, String fault) {
        held.add(faulty(from, "PA-TNC: " + fault));
    }

    private void reply(Address to, Attribute attribute) {
        if (outbox.size() < MAX_REPLIES) {
            outbox.reply(to, attribute);
        }
    }

    private static boolean supported(PaType subtype, AttributeType type) {
        long last = subtype.equals(PaType.SWIMA) ? LAST_SWIMA_TYPE : LAST_GENERAL_TYPE;
        return type.vendorId() == AttributeType.IETF
                ? type.type() >= 1 && type.type() <= last
                : VENDOR_TYPES.contains(type);
    }

    private static PostureAttribute toRecord(Attribute attribute) {
        return new PostureAttribute(
                attribute.type().vendorId(),
                attribute.type().type(),
                attribute.noSkip(),
                attribute.value().asBuffer());
    }

    private record TransferId(Address from, int baseId) {}

    private static final class Transfer {
        private final Reassembly reassembly = new Reassembly(Framer.MAX_LENGTH);
        private boolean asked;
    }
}
