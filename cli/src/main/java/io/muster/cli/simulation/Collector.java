package io.muster.cli.simulation;

import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.StringVersion;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EncodedAttribute;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.protocol.swima.SourceMetadataRequest;
import io.muster.protocol.swima.SourceMetadataResponse;
import io.muster.protocol.swima.SubscriptionStatusRequest;
import io.muster.protocol.swima.SubscriptionStatusResponse;
import io.muster.protocol.swima.SwimaAttribute;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Speaks for a machine during one connection, as an RFC 8412 collector. No I/O, and not thread-safe. */
final class Collector {
    private static final int COLLECTOR_ID = 1;

    private final Machine machine;
    private final List<Subscription> subscriptions = new ArrayList<>();
    private long lastMessageId;

    private record Subscription(int validatorId, SoftwareRequest request, long toldEid) {}

    Collector(Machine machine) {
        this.machine = machine;
    }

    /** What starts an assessment: the changes that were subscribed to, or else an introduction. */
    List<PbPa> opening() {
        List<PbPa> messages = new ArrayList<>();
        for (int i = 0; i < subscriptions.size(); i++) {
            Subscription standing = subscriptions.get(i);
            if (standing.toldEid() < machine.lastEid()) {
                SoftwareResponse news = machine.answer(standing.request(), standing.toldEid() + 1, true);
                subscriptions.set(i, new Subscription(standing.validatorId(), standing.request(), news.lastEid()));
                messages.add(message(PaType.SWIMA, standing.validatorId(), List.of(encode(news))));
            }
        }
        return messages.isEmpty() ? List.of(message(PaType.OPERATING_SYSTEM, PbPa.ANY, system())) : messages;
    }

    List<PbPa> answer(List<PbPa> requests) {
        List<PbPa> messages = new ArrayList<>();
        for (PbPa request : requests) {
            List<Attribute> answers = new ArrayList<>();
            if (request.type().equals(PaType.OPERATING_SYSTEM)) {
                attributes(request).stream()
                        .filter(attribute -> attribute.is(AttributeRequest.TYPE))
                        .findFirst()
                        .ifPresent(asked -> answers.addAll(system()));
            } else if (request.type().equals(PaType.SWIMA)) {
                for (Attribute attribute : attributes(request)) {
                    Dialect.RFC_8412
                            .decode(attribute.type().type(), attribute.value())
                            .flatMap(asked -> answer(request.validatorId(), asked))
                            .ifPresent(answer -> answers.add(encode(answer)));
                }
            }
            if (!answers.isEmpty()) {
                messages.add(message(request.type(), request.validatorId(), answers));
            }
        }
        return messages;
    }

    private Optional<SwimaAttribute> answer(int validatorId, SwimaAttribute asked) {
        if (asked instanceof SoftwareRequest request) {
            SoftwareResponse response = machine.answer(request, request.earliestEid(), false);
            if (request.clearSubscriptions()) {
                subscriptions.removeIf(standing -> standing.validatorId() == validatorId);
            }
            if (request.subscribe()) {
                subscriptions.add(new Subscription(validatorId, request, response.lastEid()));
            }
            return Optional.of(response);
        }
        if (asked instanceof SubscriptionStatusRequest) {
            return Optional.of(new SubscriptionStatusResponse(
                    subscriptions.stream().map(Subscription::request).toList()));
        }
        if (asked instanceof SourceMetadataRequest) {
            return Optional.of(
                    new SourceMetadataResponse(List.of(new SourceMetadataResponse.Source(0, "muster simulate"))));
        }
        return Optional.empty();
    }

    private List<Attribute> system() {
        return List.of(
                new ProductInformation(0, 0, machine.product()).toAttribute(),
                new StringVersion(machine.version(), "", "").toAttribute());
    }

    private PbPa message(PaType type, int validatorId, List<Attribute> attributes) {
        PaMessage body = new PaMessage(++lastMessageId, attributes);
        return new PbPa(type, COLLECTOR_ID, validatorId, validatorId != PbPa.ANY, body.encode());
    }

    private static List<Attribute> attributes(PbPa message) {
        return PaMessage.decode(message.body()).attributes().stream()
                .filter(attribute -> attribute.type().vendorId() == AttributeType.IETF)
                .toList();
    }

    private static Attribute encode(SwimaAttribute attribute) {
        EncodedAttribute encoded = Dialect.RFC_8412.encode(attribute);
        return Attribute.of(AttributeType.ietf(encoded.type()), encoded.value());
    }
}
