package io.muster.gateway.radius;

import io.muster.protocol.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.aaa4j.radius.core.attribute.Attribute;
import org.aaa4j.radius.core.attribute.AttributeType;
import org.aaa4j.radius.core.attribute.RawAttribute;
import org.aaa4j.radius.core.dictionary.AttributeDefinition;
import org.aaa4j.radius.core.dictionary.Dictionary;
import org.aaa4j.radius.core.dictionary.PacketDefinition;
import org.aaa4j.radius.core.dictionary.TlvDefinition;
import org.aaa4j.radius.core.packet.Packet;
import org.aaa4j.radius.core.packet.PacketCodec;
import org.aaa4j.radius.core.packet.PacketCodecException;
import org.jspecify.annotations.Nullable;

/** Frames, verifies and signs packets through aaa4j, and adds the checks that it leaves to its caller. */
final class RadiusCodec {
    private static final int HEADER_LENGTH = 20;
    static final int MAX_LENGTH = 4096;
    private static final int SIGNATURE_LENGTH = 16;
    private static final PacketCodec CODEC = new PacketCodec(new NoDictionary());

    private RadiusCodec() {}

    /** Reads a request that comes from the holder of the client's secret, or from a client that need not prove it. */
    static Request decode(byte[] datagram, RadiusClient client) throws Discard.Signal {
        int length = datagram.length < HEADER_LENGTH ? 0 : (datagram[2] & 0xFF) << 8 | (datagram[3] & 0xFF);
        if (length < HEADER_LENGTH || length > MAX_LENGTH || length > datagram.length) {
            throw new Discard.Signal(Discard.MALFORMED);
        }
        if (datagram[0] != Request.ACCESS_REQUEST && datagram[0] != Request.STATUS_SERVER) {
            throw new Discard.Signal(Discard.UNSUPPORTED);
        }
        // RFC 2865 section 3: what follows the stated length is padding.
        byte[] bytes = length == datagram.length ? datagram : Arrays.copyOf(datagram, length);
        Request request;
        try {
            Packet packet = CODEC.decodeRequest(bytes, client.secretBytes());
            List<RadiusAttribute> attributes = new ArrayList<>();
            for (Attribute<?> attribute : packet.getAttributes()) {
                byte[] value = ((RawAttribute) attribute).getData().getValue();
                attributes.add(new RadiusAttribute(attribute.getType().head(), Bytes.wrap(value)));
            }
            request = new Request(Bytes.wrap(bytes), attributes);
        } catch (PacketCodecException e) {
            throw new Discard.Signal(Discard.MALFORMED);
        }
        checkSigned(request, client);
        return request;
    }

    /** The Message-Authenticator goes first, so that no chosen prefix precedes it (CVE-2024-3596). */
    static Bytes encode(Response response, Request request, RadiusClient client) throws Discard.Signal {
        List<Attribute<?>> attributes = new ArrayList<>();
        attributes.add(new RawAttribute(RadiusAttribute.MESSAGE_AUTHENTICATOR, new byte[SIGNATURE_LENGTH]));
        for (RadiusAttribute attribute : response.attributes()) {
            attributes.add(new RawAttribute(attribute.type(), attribute.value().toArray()));
        }
        for (Bytes state : request.all(RadiusAttribute.PROXY_STATE)) {
            attributes.add(new RawAttribute(RadiusAttribute.PROXY_STATE, state.toArray()));
        }
        try {
            byte[] bytes = CODEC.encodeResponse(
                    new Packet(response.code(), attributes),
                    client.secretBytes(),
                    request.identifier(),
                    request.authenticator().toArray());
            if (bytes.length > MAX_LENGTH) {
                throw new Discard.Signal(Discard.REPLY_TOO_LONG);
            }
            return Bytes.wrap(bytes);
        } catch (PacketCodecException e) {
            throw new IllegalStateException("Raw attributes always encode", e);
        }
    }

    /** The library verifies a Message-Authenticator of the right length, and passes over any other. */
    private static void checkSigned(Request request, RadiusClient client) throws Discard.Signal {
        List<Bytes> signatures = request.all(RadiusAttribute.MESSAGE_AUTHENTICATOR);
        if (signatures.isEmpty()) {
            // No waiver covers EAP (RFC 3579 section 3.2) or Status-Server (RFC 5997 section 3).
            if (!client.unsigned()
                    || request.isStatusServer()
                    || !request.all(RadiusAttribute.EAP_MESSAGE).isEmpty()) {
                throw new Discard.Signal(Discard.UNSIGNED);
            }
        } else if (signatures.size() > 1 || signatures.get(0).length() != SIGNATURE_LENGTH) {
            throw new Discard.Signal(Discard.MALFORMED);
        }
    }

    /** Leaves every attribute raw, so that no password is ever decrypted. */
    private static final class NoDictionary implements Dictionary {
        @Override
        public @Nullable PacketDefinition getPacketDefinition(int code) {
            return null;
        }

        @Override
        public @Nullable AttributeDefinition<?, ?> getAttributeDefinition(AttributeType type) {
            return null;
        }

        @Override
        public @Nullable AttributeDefinition<?, ?> getAttributeDefinition(String name) {
            return null;
        }

        @Override
        public @Nullable Integer getNumericAttributeValue(AttributeType type, String name) {
            return null;
        }

        @Override
        public @Nullable TlvDefinition getTlvDefinition(AttributeType type) {
            return null;
        }
    }
}
