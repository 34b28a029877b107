package io.muster.protocol.pttls;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.WireText;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** The values of PT-TLS messages. */
final class PtCodec {
    private static final int VERSION_REQUEST = 1;
    private static final int VERSION_RESPONSE = 2;
    private static final int SASL_MECHANISMS = 3;
    private static final int SASL_SELECTION = 4;
    private static final int SASL_DATA = 5;
    private static final int SASL_RESULT = 6;
    private static final int BATCH = 7;
    static final int ERROR = 8;

    private static final int VERSION_MESSAGE_LENGTH = 20;
    private static final int MAX_MECHANISM_LENGTH = 20;

    private PtCodec() {}

    static PtMessage decode(Frame frame) {
        if (frame.vendorId() != 0 || frame.type() < VERSION_REQUEST || frame.type() > ERROR) {
            return new PtMessage.Unknown(frame.vendorId(), frame.type(), frame.value());
        }
        if (frame.type() <= VERSION_RESPONSE && frame.bytes().length() != VERSION_MESSAGE_LENGTH) {
            throw new PtTlsException(
                    PtErrorCode.INVALID_PARAMETER,
                    Frame.LENGTH_OFFSET,
                    "a version message has 20 bytes, not " + frame.bytes().length());
        }
        try {
            return read((int) frame.type(), new WireReader(frame.value(), Frame.HEADER_LENGTH));
        } catch (MalformedException e) {
            throw new PtTlsException(PtErrorCode.MALFORMED_MESSAGE, e.offset(), e.reason());
        }
    }

    static Frame encode(PtMessage message, long id) {
        WireWriter out = new WireWriter();
        if (message instanceof PtMessage.PbTncBatch batch) {
            return Frame.of(0, BATCH, id, batch.batch());
        } else if (message instanceof PtMessage.VersionRequest request) {
            out.u8(0).u8(request.min()).u8(request.max()).u8(request.preferred());
            return Frame.of(0, VERSION_REQUEST, id, out.toBytes());
        } else if (message instanceof PtMessage.VersionResponse response) {
            return Frame.of(
                    0, VERSION_RESPONSE, id, out.u24(0).u8(response.version()).toBytes());
        } else if (message instanceof PtMessage.SaslMechanisms mechanisms) {
            mechanisms.names().forEach(name -> writeMechanism(out, name));
            return Frame.of(0, SASL_MECHANISMS, id, out.toBytes());
        } else if (message instanceof PtMessage.SaslSelection selection) {
            writeMechanism(out, selection.mechanism());
            return Frame.of(
                    0,
                    SASL_SELECTION,
                    id,
                    out.bytes(selection.initialResponse()).toBytes());
        } else if (message instanceof PtMessage.SaslData data) {
            return Frame.of(0, SASL_DATA, id, data.data());
        } else if (message instanceof PtMessage.SaslResult result) {
            return Frame.of(
                    0,
                    SASL_RESULT,
                    id,
                    out.u16(result.code()).bytes(result.data()).toBytes());
        } else if (message instanceof PtMessage.PtError error) {
            out.u8(0).u24(error.vendorId()).u32(error.code()).bytes(error.original());
            return Frame.of(0, ERROR, id, out.toBytes());
        }
        PtMessage.Unknown unknown = (PtMessage.Unknown) message;
        return Frame.of(unknown.vendorId(), unknown.type(), id, unknown.value());
    }

    private static PtMessage read(int type, WireReader in) {
        return switch (type) {
            case VERSION_REQUEST -> {
                in.u8("reserved field");
                yield new PtMessage.VersionRequest(in.u8("min"), in.u8("max"), in.u8("preferred version"));
            }
            case VERSION_RESPONSE -> {
                in.u24("reserved field");
                yield new PtMessage.VersionResponse(in.u8("version"));
            }
            case SASL_MECHANISMS -> {
                List<String> names = new ArrayList<>();
                while (in.hasRemaining()) {
                    names.add(readMechanism(in));
                }
                yield new PtMessage.SaslMechanisms(names);
            }
            case SASL_SELECTION -> new PtMessage.SaslSelection(readMechanism(in), in.rest());
            case SASL_DATA -> new PtMessage.SaslData(in.rest());
            // strongSwan sends the code in one byte where the RFC has two.
            case SASL_RESULT ->
                new PtMessage.SaslResult(in.remaining() == 1 ? in.u8("result code") : in.u16("result code"), in.rest());
            case BATCH -> new PtMessage.PbTncBatch(in.rest());
            default -> {
                in.u8("reserved field");
                yield new PtMessage.PtError(in.u24("error code vendor ID"), in.u32("error code"), in.rest());
            }
        };
    }

    private static String readMechanism(WireReader in) {
        int length = in.u8("mechanism length") & 0x1F;
        if (length == 0 || length > MAX_MECHANISM_LENGTH) {
            throw new MalformedException(in.offset() - 1, "a mechanism name has 1 to 20 bytes, not " + length);
        }
        return WireText.lossless(in.bytes(length, "mechanism name"));
    }

    private static void writeMechanism(WireWriter out, String name) {
        Bytes bytes = Bytes.utf8(name);
        out.u8(bytes.length()).bytes(bytes);
    }
}
