package io.muster.gateway.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.SegmentationContract;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pttls.Framer;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import java.util.ArrayList;
import java.util.List;

/** Frames the PA-TNC messages that wait for the next batch to the endpoint. */
final class Outbox {
    /** The segment size is the largest that strongSwan can send. Without a contract it drops a larger response. */
    private static final SegmentationContract CONTRACT = new SegmentationContract(Framer.MAX_LENGTH, 2_097_080);

    private final List<PbMessage> waiting = new ArrayList<>();
    private int nextId;
    private boolean contractSent;

    /** A message of the gateway's own, for one collector. */
    void reply(Address to, Attribute attribute) {
        waiting.add(new PbPa(to.type(), to.collectorId(), to.validatorId(), true, frame(List.of(attribute))));
    }

    /** A validator's message. The first that awaits an answer on the SWIMA subtype takes the contract along. */
    void relay(PostureMessage message, boolean awaitsAnswer) {
        PaType type = new PaType(message.getVendor(), message.getSubtype());
        List<Attribute> attributes = new ArrayList<>();
        message.getAttributes().forEach(attribute -> attributes.add(toAttribute(attribute)));
        if (awaitsAnswer && !contractSent && type.equals(PaType.SWIMA)) {
            attributes.add(CONTRACT.toRequest());
            contractSent = true;
        }
        waiting.add(new PbPa(
                type, message.getCollectorId(), message.getValidatorId(), message.getExclusive(), frame(attributes)));
    }

    int size() {
        return waiting.size();
    }

    List<PbMessage> take() {
        List<PbMessage> messages = List.copyOf(waiting);
        waiting.clear();
        return messages;
    }

    private Bytes frame(List<Attribute> attributes) {
        return new PaMessage(Integer.toUnsignedLong(nextId++), attributes).encode();
    }

    private static Attribute toAttribute(PostureAttribute attribute) {
        return new Attribute(
                new AttributeType(attribute.getVendor(), attribute.getType()),
                attribute.getNoSkip(),
                Bytes.copyOf(attribute.getValue()));
    }
}
