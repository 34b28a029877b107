package io.muster.cli.decode;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbError;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.Role;
import io.muster.protocol.pttls.Frame;
import io.muster.protocol.pttls.Framer;
import io.muster.protocol.pttls.PtMessage;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.swima.Dialect;

/** Explains a decrypted PT-TLS stream down to its PA messages. It may hold one direction or both. */
final class PtTlsFields {
    private final PaTncFields attributes;

    PtTlsFields(Dialect dialect) {
        attributes = new PaTncFields(dialect);
    }

    void stream(Field parent, Bytes bytes) {
        Framer framer = new Framer();
        framer.append(bytes);
        int offset = 0;
        while (offset < bytes.length()) {
            Frame frame = next(framer, offset);
            Field field = parent.add(offset, "PT-TLS message", frame.bytes().length() + " bytes");
            field.add("identifier", frame.id());
            field.attempt(() -> message(field, PtMessage.decode(frame)));
            offset += frame.bytes().length();
        }
    }

    private static Frame next(Framer framer, int offset) {
        try {
            return framer.next(Framer.MAX_LENGTH)
                    .orElseThrow(() -> new MalformedException(0, "the stream ends inside the message that starts"));
        } catch (MalformedException e) {
            throw new MalformedException(offset + e.offset(), e.reason());
        }
    }

    /** An explanation gets pasted into tickets, so whatever may hold a password is left out. */
    private void message(Field parent, PtMessage message) {
        if (message instanceof PtMessage.PbTncBatch batch) {
            batch(parent, Batch.decode(batch.batch()));
        } else if (message instanceof PtMessage.SaslSelection selection) {
            parent.add("SASL mechanism selection", selection.mechanism())
                    .add("initial response", hidden(selection.initialResponse()));
        } else if (message instanceof PtMessage.SaslData data) {
            parent.add("SASL authentication data", hidden(data.data()));
        } else if (message instanceof PtMessage.SaslResult result) {
            parent.add("SASL result", Values.named(result.code(), "success", "failure", "abort", "mechanism failure"));
        } else if (message instanceof PtMessage.PtError error) {
            parent.add("error", error.describe()).add("original message", hidden(error.original()));
        } else {
            Values.add(parent, message);
        }
    }

    private void batch(Field parent, Batch batch) {
        boolean fromClient = batch.sender() == Role.CLIENT;
        Field field = parent.add("PB-TNC batch", batch.type() + " from the " + (fromClient ? "client" : "server"));
        for (PbMessage message : batch.messages()) {
            if (message instanceof PbPa pa) {
                posture(field, pa, batch.sender());
            } else if (message instanceof PbError error) {
                Values.addComponents(field.add("error", error.describe()), error);
            } else {
                Values.add(field, message);
            }
        }
    }

    private void posture(Field parent, PbPa message, Role sender) {
        PaType type = message.type();
        Field field = parent.add("PA message", "vendor 0x%06X, subtype %s".formatted(type.vendorId(), type.subtype()));
        field.add("collector", message.collectorId());
        field.add("validator", message.validatorId());
        field.add("exclusive", message.exclusive());
        field.attempt(() -> {
            if (!type.equals(PaType.WSH)) {
                attributes.message(field, message, sender);
            } else if (ReportEntry.opens(message.body())) {
                SohFields.entries(field, ReportEntry.split(message.body(), 0), sender == Role.CLIENT);
            } else {
                SohFields.message(field, message.body());
            }
        });
    }

    private static String hidden(Bytes secret) {
        return secret.length() + " bytes, not shown";
    }
}
