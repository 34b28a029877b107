package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.Accumulator;
import io.muster.protocol.internal.Tlv;
import io.muster.protocol.internal.WireReader;
import java.util.Optional;

/** Joins the envelopes of one segmented attribute. Offsets in its errors count from the start of that attribute. */
public final class Reassembly {
    private final int limit;
    private Accumulator joined = new Accumulator(Attribute.HEADER_LENGTH);
    private boolean sized;

    /** Refuses an attribute longer than {@code limit} as soon as its header has come. */
    public Reassembly(int limit) {
        this.limit = limit;
    }

    /** The bytes joined so far. */
    public int length() {
        return joined.length();
    }

    /** Returns the attribute when this envelope was its last. */
    public Optional<Attribute> add(SegmentEnvelope envelope) {
        if (envelope.start() != (length() == 0)) {
            throw fault(envelope.start() ? "a segmented attribute starts twice" : "a segment has no start");
        }
        if (envelope.data().isEmpty()) {
            throw fault("a segment is empty");
        }
        Bytes rest = joined.take(envelope.data());
        if (!sized && joined.missing() == 0) {
            Bytes header = joined.toBytes();
            joined = new Accumulator(announcedLength(header));
            sized = true;
            joined.take(header);
            rest = joined.take(rest);
        }
        if (!rest.isEmpty() || (envelope.more() && joined.missing() == 0)) {
            throw fault("the segments go on past the attribute's length");
        }
        if (envelope.more()) {
            return Optional.empty();
        }
        if (joined.missing() > 0) {
            throw fault("the last segment leaves the attribute " + joined.missing() + " bytes short");
        }
        return Optional.of(Attribute.read(new WireReader(joined.toBytes())));
    }

    private int announcedLength(Bytes header) {
        long length = new WireReader(header.slice(Tlv.LENGTH_OFFSET, Tlv.HEADER)).u32("attribute length");
        if (length < Attribute.HEADER_LENGTH || length > limit) {
            throw new MalformedException(
                    Tlv.LENGTH_OFFSET, "segmented attribute length is " + length + " but must be from 12 to " + limit);
        }
        return (int) length;
    }

    private MalformedException fault(String reason) {
        return new MalformedException(length(), reason);
    }
}
