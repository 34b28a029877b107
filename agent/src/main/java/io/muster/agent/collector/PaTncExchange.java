package io.muster.agent.collector;

import io.muster.agent.broker.Outgoing;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.Remediation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A collector's side of PA-TNC: a message is read whole before any of it is acted on (RFC 5792 section 4.1). */
final class PaTncExchange {
    /** The user hears the outcome from the broker, and an error is never answered. */
    private static final Set<AttributeType> NEEDING_NO_ANSWER =
            Set.of(AssessmentResult.TYPE, Remediation.TYPE, PaError.TYPE);

    private int nextMessageId;

    /** What one collector makes of attributes, with {@code T} as its kind of request. */
    interface Handler<T> {
        boolean knows(AttributeType type);

        /** The request in a known attribute, if it is one. May throw {@link MalformedException}. */
        Optional<T> request(Attribute attribute);

        List<Attribute> answer(int validatorId, List<T> requests);
    }

    <T> List<Outgoing> receive(int validatorId, Bytes body, Handler<T> handler) {
        List<Attribute> answers = answer(validatorId, body, handler);
        return answers.isEmpty() ? List.of() : List.of(message(validatorId, answers));
    }

    Outgoing message(int validatorId, List<Attribute> attributes) {
        return new Outgoing(validatorId, new PaMessage(Integer.toUnsignedLong(++nextMessageId), attributes).encode());
    }

    private static <T> List<Attribute> answer(int validatorId, Bytes body, Handler<T> handler) {
        PaMessage message;
        try {
            message = PaMessage.decode(body);
        } catch (MalformedException e) {
            return List.of(PaError.answering(body, e).toAttribute());
        }
        List<T> requests = new ArrayList<>();
        for (int i = 0; i < message.attributes().size(); i++) {
            Attribute attribute = message.attributes().get(i);
            if (handler.knows(attribute.type())) {
                try {
                    handler.request(attribute).ifPresent(requests::add);
                } catch (MalformedException e) {
                    int offset = message.offsetOf(i) + Attribute.HEADER_LENGTH + e.offset();
                    return List.of(PaError.invalidParameter(body, offset).toAttribute());
                }
            } else if (attribute.noSkip() && !NEEDING_NO_ANSWER.contains(attribute.type())) {
                return List.of(
                        PaError.attributeTypeNotSupported(body, attribute).toAttribute());
            }
        }
        return requests.isEmpty() ? List.of() : handler.answer(validatorId, requests);
    }
}
