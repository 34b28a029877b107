package io.muster.gateway.radius;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.fuzz.SohTarget;
import io.muster.fuzz.Target;
import io.muster.protocol.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.aaa4j.radius.core.attribute.Attribute;
import org.aaa4j.radius.core.attribute.RawAttribute;
import org.aaa4j.radius.core.dictionary.dictionaries.StandardDictionary;
import org.aaa4j.radius.core.packet.Packet;
import org.aaa4j.radius.core.packet.PacketCodec;

/** A datagram. A client that must sign gets nothing unsigned through, and whatever is read can be answered. */
public final class RadiusTarget implements Target {
    private static final RadiusClient STRICT = new RadiusClient("switch", "secret", false, false);
    private static final RadiusClient WAIVED = new RadiusClient("switch", "secret", true, false);

    @Override
    public List<byte[]> seeds() throws Exception {
        List<RadiusAttribute> attributes = new ArrayList<>(List.of(
                new RadiusAttribute(RadiusAttribute.USER_NAME, Bytes.utf8("desk\0")),
                new RadiusAttribute(RadiusAttribute.PROXY_STATE, Bytes.utf8("hop"))));
        byte[] plain = request(Request.ACCESS_REQUEST, attributes);
        attributes.addAll(MicrosoftAttributes.of(MicrosoftAttributes.MACHINE_NAME, Bytes.utf8("desk")));
        attributes.addAll(MicrosoftAttributes.of(
                MicrosoftAttributes.QUARANTINE_SOH,
                Bytes.wrap(new SohTarget().seeds().get(0))));
        byte[] unsigned = request(Request.ACCESS_REQUEST, attributes);
        RadiusAttribute signature =
                new RadiusAttribute(RadiusAttribute.MESSAGE_AUTHENTICATOR, Bytes.wrap(new byte[16]));
        attributes.add(signature);
        return List.of(
                plain,
                unsigned,
                request(Request.ACCESS_REQUEST, attributes),
                request(Request.STATUS_SERVER, List.of(signature)));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        AddressRange.parse(new String(input, 0, Math.min(input.length, 50), UTF_8));
        attempt(Discard.Signal.class, () -> RadiusCodec.decode(input, STRICT))
                .ifPresent(signed -> same(
                        1, signed.all(RadiusAttribute.MESSAGE_AUTHENTICATOR).size()));
        Optional<Request> request = attempt(Discard.Signal.class, () -> RadiusCodec.decode(input, WAIVED));
        if (request.isPresent()) {
            request.get().carriesCredentials();
            request.get().clientName();
            request.get().statement();
            attempt(Discard.Signal.class, () -> RadiusCodec.encode(Response.NO_AUTHENTICATION, request.get(), WAIVED))
                    .ifPresent(reply -> same(request.get().identifier(), reply.get(1)));
        }
        return request.isPresent();
    }

    private static byte[] request(int code, List<RadiusAttribute> attributes) throws Exception {
        List<Attribute<?>> raw = new ArrayList<>();
        attributes.forEach(
                each -> raw.add(new RawAttribute(each.type(), each.value().toArray())));
        return new PacketCodec(new StandardDictionary())
                .encodeRequest(new Packet(code, raw), STRICT.secretBytes(), new byte[16]);
    }
}
