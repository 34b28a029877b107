package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;

/** The sizes that the sender of a TCG contract request accepts. The contract lets the other side segment. */
public record SegmentationContract(long maxAttributeSize, long maxSegmentSize) {
    public static final AttributeType REQUEST = new AttributeType(AttributeType.TCG, 0x21);
    public static final AttributeType RESPONSE = new AttributeType(AttributeType.TCG, 0x22);

    /** No limit on attributes, or no segmenting. */
    public static final long UNLIMITED = 0xFFFF_FFFFL;

    public static SegmentationContract decode(Bytes value) {
        WireReader in = new WireReader(value);
        SegmentationContract contract =
                new SegmentationContract(in.u32("largest attribute"), in.u32("largest segment"));
        in.expectEnd("the segmentation contract");
        return contract;
    }

    public Attribute toRequest() {
        return Attribute.of(REQUEST, encode());
    }

    public Attribute toResponse() {
        return Attribute.of(RESPONSE, encode());
    }

    private Bytes encode() {
        return new WireWriter().u32(maxAttributeSize).u32(maxSegmentSize).toBytes();
    }
}
