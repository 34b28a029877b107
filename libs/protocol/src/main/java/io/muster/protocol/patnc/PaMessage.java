package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** A PA-TNC message (RFC 5792 section 3.6). It may hold no attributes (erratum 3935). */
public record PaMessage(long id, List<Attribute> attributes) {
    /** Without a limit, a message of empty attributes would take many times its size in memory. */
    public static final int MAX_ATTRIBUTES = 1024;

    static final int VERSION = 1;
    static final int HEADER_LENGTH = 8;

    public PaMessage {
        attributes = List.copyOf(attributes);
    }

    /** Reads the framing and leaves the values as bytes. {@link PaError#answering} turns a failure into its error. */
    public static PaMessage decode(Bytes bytes) {
        WireReader in = new WireReader(bytes);
        int version = in.u8("PA-TNC version");
        if (version != VERSION) {
            throw new MalformedException(0, "PA-TNC version " + version + " is not supported");
        }
        in.u24("reserved field");
        long id = in.u32("message identifier");
        List<Attribute> attributes = new ArrayList<>();
        while (in.hasRemaining()) {
            if (attributes.size() == MAX_ATTRIBUTES) {
                throw new MalformedException(in.offset(), "more than " + MAX_ATTRIBUTES + " attributes in a message");
            }
            attributes.add(Attribute.read(in));
        }
        return new PaMessage(id, attributes);
    }

    public Bytes encode() {
        WireWriter out = new WireWriter().u8(VERSION).u24(0).u32(id);
        attributes.forEach(attribute -> attribute.writeTo(out));
        return out.toBytes();
    }

    /** Where an attribute's header starts in the message. Its value starts {@link Attribute#HEADER_LENGTH} later. */
    public int offsetOf(int index) {
        return HEADER_LENGTH
                + attributes.subList(0, index).stream()
                        .mapToInt(Attribute::length)
                        .sum();
    }
}
