package io.muster.validator.swima.conversation;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The SWIMA attributes of one batch, in order.
 *
 * @param fault why the batch cannot be read, in which case none of it counts
 */
record Inbox(List<Received> attributes, @Nullable String fault) {
    record Received(int collectorId, SwimaAttribute attribute) {}

    static Inbox read(List<PostureMessage> messages, Dialect dialect) {
        List<Received> received = new ArrayList<>();
        for (PostureMessage message : messages) {
            if (!is(message, PaType.SWIMA)) {
                continue;
            }
            if (message.getFault().isPresent()) {
                return faulty(
                        "a PA-TNC message is malformed: " + message.getFault().get());
            }
            for (PostureAttribute attribute : message.getAttributes()) {
                boolean ietf = attribute.getVendor() == AttributeType.IETF;
                // RFC 8412 section 5.2.
                if (ietf && attribute.getType() == dialect.requestType()) {
                    continue;
                }
                try {
                    Optional<SwimaAttribute> decoded = ietf
                            ? dialect.decode(attribute.getType(), Bytes.copyOf(attribute.getValue()))
                            : Optional.empty();
                    if (decoded.isEmpty() && attribute.getNoSkip()) {
                        return faulty(name(attribute) + " is not supported and must not be skipped");
                    }
                    decoded.ifPresent(value -> received.add(new Received(message.getCollectorId(), value)));
                } catch (MalformedException e) {
                    return faulty("the value of " + name(attribute) + " is refused: " + e.getMessage());
                }
            }
        }
        return new Inbox(received, null);
    }

    static boolean is(PostureMessage message, PaType type) {
        return message.getVendor() == type.vendorId() && message.getSubtype() == type.subtype();
    }

    private static Inbox faulty(String fault) {
        return new Inbox(List.of(), fault);
    }

    private static String name(PostureAttribute attribute) {
        return "attribute " + attribute.getVendor() + "/" + attribute.getType();
    }
}
