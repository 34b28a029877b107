package io.muster.fuzz;

import static io.muster.fuzz.Checks.arrays;
import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EncodedAttribute;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SourceMetadataResponse;
import io.muster.protocol.swima.SubscriptionStatusRequest;
import io.muster.protocol.swima.SubscriptionStatusResponse;
import io.muster.protocol.swima.SwimaAttribute;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One byte of attribute type and then a value, read in both dialects. What is read is written back unchanged. */
final class SwimaTarget implements Target {
    private static final String ID = "example.org__bash";
    private static final SoftwareEntry ENTRY = new SoftwareEntry(
            1, DataModel.SWID_2015, 2, ID, "file:///bin", Bytes.utf8("<SoftwareIdentity name='bash'/>"));
    private static final SoftwareEvent EVENT =
            new SoftwareEvent(4, Instant.parse("2024-02-29T23:59:59Z"), Action.ALTERATION, ENTRY);
    private static final SoftwareRequest REQUEST = new SoftwareRequest(false, true, true, 1, 3, List.of(ID));
    private static final List<SwimaAttribute> IN_BOTH = List.of(
            REQUEST,
            new InventoryResponse(false, true, 1, 2, 3, List.of(ENTRY, ENTRY)),
            new InventoryResponse(false, false, 1, 2, 3, List.of(ENTRY)),
            new EventsResponse(true, true, 1, 2, 5, 4, List.of(EVENT)),
            new EventsResponse(true, false, 1, 2, 4, 4, List.of(EVENT)),
            new SubscriptionStatusRequest(),
            new SubscriptionStatusResponse(List.of(REQUEST)),
            new CollectorError.SubscriptionDenied(1, "no"),
            new CollectorError.FulfillmentFailed(1, new CollectorError.ResponseTooLarge(1, 4096, "too large")));

    @Override
    public List<byte[]> seeds() {
        List<EncodedAttribute> encoded = new ArrayList<>();
        for (Dialect dialect : Dialect.values()) {
            IN_BOTH.forEach(attribute -> encoded.add(dialect.encode(attribute)));
        }
        encoded.add(Dialect.RFC_8412.encode(
                new SourceMetadataResponse(List.of(new SourceMetadataResponse.Source(1, "dpkg")))));
        return arrays(encoded.stream()
                .map(each -> new WireWriter()
                        .u8((int) each.type())
                        .bytes(each.value())
                        .toBytes()));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        return input.length > 0 && (accepts(Dialect.RFC_8412, input) | accepts(Dialect.DRAFT_2016, input));
    }

    private static boolean accepts(Dialect dialect, byte[] input) throws Exception {
        Bytes bytes = Bytes.wrap(input);
        Optional<SwimaAttribute> read = attempt(
                        MalformedException.class, () -> dialect.decode(bytes.get(0), bytes.slice(1, input.length)))
                .flatMap(Function.identity());
        if (read.isPresent()) {
            EncodedAttribute again = dialect.encode(read.get());
            same(read, dialect.decode(again.type(), again.value()));
        }
        return read.isPresent();
    }

    static Bytes message() {
        List<Attribute> attributes = Stream.of(IN_BOTH.get(2), IN_BOTH.get(3))
                .map(Dialect.RFC_8412::encode)
                .map(each -> Attribute.of(AttributeType.ietf(each.type()), each.value()))
                .toList();
        return new PaMessage(1, attributes).encode();
    }
}
