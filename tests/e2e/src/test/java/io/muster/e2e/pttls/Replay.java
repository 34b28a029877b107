package io.muster.e2e.pttls;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.SegmentEnvelope;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pttls.Frame;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.testing.Outside;
import io.muster.testing.PtTlsSocket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The client's batches of a strongSwan recording, sent as they were but for the request IDs. */
final class Replay {
    private static final int FIRST_RESPONSE_TYPE = 14;
    private static final int LAST_RESPONSE_TYPE = 17;

    private final JsonNode summary;
    private final Deque<Batch> batches = new ArrayDeque<>();
    private long requestId;

    Replay(String recording) throws IOException {
        Path folder = Outside.shared("captures/swima/" + recording);
        JsonNode expected = Api.JSON.readTree(folder.resolve("expected.json").toFile());
        summary = expected.get("summary");
        for (JsonNode message : expected.get("messages")) {
            String file = message.get("file").asText();
            if (file.contains("c2s") && message.get("pt_tls_type").asInt() == PtTlsSocket.BATCH) {
                Frame frame = Frame.decode(Bytes.wrap(Files.readAllBytes(folder.resolve(file))));
                batches.add(Batch.decode(frame.value()));
            }
        }
    }

    JsonNode summary() {
        return summary;
    }

    /** Drops all but the first batches, where the later ones answer questions that Muster does not ask. */
    Replay keep(int count) {
        while (batches.size() > count) {
            batches.removeLast();
        }
        return this;
    }

    /** Returns each result. A request too many gets an empty batch, and an answer too many is dropped. */
    List<Told> play(Session session) {
        List<Told> results = new ArrayList<>();
        while (!batches.isEmpty() && batches.peek().type() != BatchType.CLOSE) {
            sendNext(session);
            Batch batch = session.receive();
            while (batch.type() == BatchType.SDATA) {
                answer(batch, session);
                batch = session.receive();
            }
            results.add(Told.in(batch));
            while (hasAnswer()) {
                batches.remove();
            }
        }
        session.send(BatchType.CLOSE, List.of());
        return results;
    }

    private void answer(Batch request, Session session) {
        if (!hasAnswer()) {
            session.send(BatchType.CDATA, List.of());
        } else {
            for (SoftwareRequest asked : ScriptedEndpoint.requestsIn(request)) {
                requestId = asked.requestId();
            }
            sendNext(session);
        }
    }

    private boolean hasAnswer() {
        return !batches.isEmpty() && batches.peek().type() == BatchType.CDATA;
    }

    private void sendNext(Session session) {
        Batch batch = batches.remove();
        session.send(batch.type(), batch.messages().stream().map(this::renumber).toList());
    }

    private PbMessage renumber(PbMessage message) {
        if (!(message instanceof PbPa pa) || !pa.type().equals(PaType.SWIMA)) {
            return message;
        }
        PaMessage body = PaMessage.decode(pa.body());
        Bytes renumbered = new PaMessage(
                        body.id(),
                        body.attributes().stream().map(this::renumber).toList())
                .encode();
        return new PbPa(pa.type(), pa.collectorId(), pa.validatorId(), pa.exclusive(), renumbered);
    }

    private Attribute renumber(Attribute attribute) {
        long type = attribute.type().type();
        ByteBuffer value = ByteBuffer.wrap(attribute.value().toArray());
        if (attribute.is(SegmentEnvelope.TYPE)
                && SegmentEnvelope.decode(attribute.value()).start()) {
            value.putInt(4 + Attribute.HEADER_LENGTH + 4, (int) requestId);
        } else if (attribute.is(PaError.TYPE)) {
            value.putInt(8, (int) requestId);
        } else if (type >= FIRST_RESPONSE_TYPE && type <= LAST_RESPONSE_TYPE) {
            value.putInt(4, (int) requestId);
        }
        return new Attribute(attribute.type(), attribute.noSkip(), Bytes.wrap(value.array()));
    }
}
