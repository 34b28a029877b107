package io.muster.gateway.radius;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An Access-Request or a Status-Server, read for what it says of a client's health. */
final class Request {
    static final int ACCESS_REQUEST = 1;
    static final int STATUS_SERVER = 12;

    private static final Set<Integer> CREDENTIALS = Set.of(
            RadiusAttribute.USER_PASSWORD,
            RadiusAttribute.CHAP_PASSWORD,
            RadiusAttribute.ARAP_PASSWORD,
            RadiusAttribute.EAP_MESSAGE,
            RadiusAttribute.DIGEST_RESPONSE,
            RadiusAttribute.DRAFT_DIGEST_RESPONSE);
    private static final Set<Integer> MICROSOFT_CREDENTIALS =
            Set.of(MicrosoftAttributes.CHAP_RESPONSE, MicrosoftAttributes.CHAP2_RESPONSE);

    private final Bytes packet;
    private final List<RadiusAttribute> attributes;
    private final List<RadiusAttribute> microsoft;

    Request(Bytes packet, List<RadiusAttribute> attributes) throws Discard.Signal {
        this.packet = packet;
        this.attributes = attributes;
        try {
            microsoft = MicrosoftAttributes.read(values(attributes, RadiusAttribute.VENDOR_SPECIFIC));
        } catch (MalformedException e) {
            throw new Discard.Signal(Discard.MALFORMED);
        }
    }

    Bytes packet() {
        return packet;
    }

    boolean isStatusServer() {
        return packet.get(0) == STATUS_SERVER;
    }

    int identifier() {
        return packet.get(1);
    }

    Bytes authenticator() {
        return packet.slice(4, 20);
    }

    List<Bytes> all(int type) {
        return values(attributes, type);
    }

    /** Whether an Access-Accept would tell the NAS that a user's password or EAP exchange was good. */
    boolean carriesCredentials() {
        return attributes.stream().anyMatch(attribute -> CREDENTIALS.contains(attribute.type()))
                || microsoft.stream().anyMatch(attribute -> MICROSOFT_CREDENTIALS.contains(attribute.type()));
    }

    /** The pieces of MS-Quarantine-SoH, joined in order. Null when there are none. */
    @Nullable
    Bytes statement() {
        List<Bytes> pieces = values(microsoft, MicrosoftAttributes.QUARANTINE_SOH);
        WireWriter joined = new WireWriter();
        pieces.forEach(joined::bytes);
        return pieces.isEmpty() ? null : joined.toBytes();
    }

    /** What the NAS calls the client, the name most like a machine's first. Empty when it has none. */
    Bytes clientName() {
        List<Bytes> names = values(microsoft, MicrosoftAttributes.MACHINE_NAME);
        names.addAll(all(RadiusAttribute.CALLING_STATION_ID));
        names.addAll(all(RadiusAttribute.USER_NAME));
        for (Bytes name : names) {
            // Windows counts the final NUL into some of its strings.
            boolean terminated = !name.isEmpty() && name.get(name.length() - 1) == 0;
            Bytes text = terminated ? name.slice(0, name.length() - 1) : name;
            if (!text.isEmpty()) {
                return text;
            }
        }
        return Bytes.EMPTY;
    }

    private static List<Bytes> values(List<RadiusAttribute> attributes, int type) {
        List<Bytes> values = new ArrayList<>();
        for (RadiusAttribute attribute : attributes) {
            if (attribute.type() == type) {
                values.add(attribute.value());
            }
        }
        return values;
    }
}
