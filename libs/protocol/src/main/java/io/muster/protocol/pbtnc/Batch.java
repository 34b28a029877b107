package io.muster.protocol.pbtnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.Tlv;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** A PB-TNC batch (RFC 5793 section 4.1). Decoding fails with a {@link PbTncException}. */
public record Batch(Role sender, BatchType type, List<PbMessage> messages) {
    /** Without a limit, a batch of empty messages would take many times its size in memory. */
    public static final int MAX_MESSAGES = 1024;

    static final int VERSION = 2;

    private static final int HEADER_LENGTH = 8;
    private static final int DIRECTION_OFFSET = 1;
    private static final int TYPE_OFFSET = 3;
    private static final int LENGTH_OFFSET = 4;
    private static final int FROM_SERVER = 0x80;

    public Batch {
        messages = List.copyOf(messages);
    }

    /** Reads a batch from either end, outside any session. */
    public static Batch decode(Bytes bytes) {
        return withMessages(header(bytes), bytes);
    }

    /** Reads a batch that arrives in a session. One that the state does not permit is refused unread. */
    public static Batch decode(Bytes bytes, Role sender, PbState state) {
        Batch header = header(bytes);
        if (header.sender != sender) {
            throw PbTncException.invalid(DIRECTION_OFFSET, "the directionality bit names the wrong sender");
        }
        if (state.afterReceiving(sender, header.type).isEmpty()) {
            String reason = "a " + header.type + " batch is not permitted in state " + state;
            throw new PbTncException(PbError.unexpectedBatchType(), TYPE_OFFSET, reason);
        }
        return withMessages(header, bytes);
    }

    public Bytes encode() {
        List<Tlv> encoded = messages.stream().map(MessageCodec::encode).toList();
        long length = HEADER_LENGTH
                + encoded.stream()
                        .mapToLong(tlv -> (long) Tlv.HEADER + tlv.value().length())
                        .sum();
        WireWriter out = new WireWriter().u8(VERSION).u8(sender == Role.SERVER ? FROM_SERVER : 0);
        out.u16(type.code()).u32(length);
        encoded.forEach(tlv -> tlv.writeTo(out));
        return out.toBytes();
    }

    /** The messages of one kind, in order. */
    public <T extends PbMessage> List<T> all(Class<T> kind) {
        return messages.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    private static Batch header(Bytes bytes) {
        if (!bytes.isEmpty() && bytes.get(0) != VERSION) {
            String reason = "PB-TNC version " + bytes.get(0) + " is not supported";
            throw new PbTncException(PbError.versionNotSupported(bytes.get(0)), 0, reason);
        }
        if (bytes.length() < HEADER_LENGTH) {
            throw PbTncException.invalid(0, "the batch header needs 8 bytes but " + bytes.length() + " came");
        }
        int code = bytes.get(TYPE_OFFSET) & 0x0F;
        BatchType type = BatchType.of(code)
                .orElseThrow(() -> PbTncException.invalid(TYPE_OFFSET, "batch type " + code + " is not defined"));
        long length = new WireReader(bytes.slice(LENGTH_OFFSET, HEADER_LENGTH)).u32("batch length");
        if (length != bytes.length()) {
            throw PbTncException.invalid(
                    LENGTH_OFFSET, "batch length is " + length + " but " + bytes.length() + " bytes came");
        }
        return new Batch((bytes.get(DIRECTION_OFFSET) & FROM_SERVER) == 0 ? Role.CLIENT : Role.SERVER, type, List.of());
    }

    private static Batch withMessages(Batch header, Bytes bytes) {
        WireReader in = new WireReader(bytes.slice(HEADER_LENGTH, bytes.length()), HEADER_LENGTH);
        List<PbMessage> messages = new ArrayList<>();
        while (in.hasRemaining()) {
            if (messages.size() == MAX_MESSAGES) {
                throw PbTncException.invalid(in.offset(), "more than " + MAX_MESSAGES + " messages in a batch");
            }
            messages.add(MessageCodec.read(in, header.sender));
        }
        Batch batch = new Batch(header.sender, header.type, messages);
        if (batch.type == BatchType.RESULT
                && batch.all(PbMessage.Assessment.class).size() != 1) {
            throw PbTncException.invalid(TYPE_OFFSET, "a RESULT batch must hold one PB-Assessment-Result");
        }
        return batch;
    }
}
