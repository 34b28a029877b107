package io.muster.protocol.swima;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.util.Optional;

/**
 * One of the two wire forms of the SWIMA exchange. They give types 17 to 21 different meanings, so the dialect belongs
 * to the conversation and is never guessed from bytes.
 */
public enum Dialect {
    RFC_8412,
    /** draft-coffin-sacm-nea-swid-patnc-00. */
    DRAFT_2016;

    /** The type of the PA-TNC Error attribute, in both dialects. */
    public static final long ERROR_TYPE = 8;

    private static final AttributeCodec RFC = new AttributeCodec(new RfcLayout());
    private static final AttributeCodec DRAFT = new AttributeCodec(new DraftLayout());

    /** The attribute type of a {@link SoftwareRequest}. */
    public long requestType() {
        return codec().requestType();
    }

    /**
     * Decodes the value of an attribute whose vendor is the IETF. Records share the storage of {@code value}.
     *
     * @return empty when this dialect has no such type
     * @throws MalformedException with an offset that counts from the start of {@code value}
     */
    public Optional<SwimaAttribute> decode(long type, Bytes value) {
        return codec().decode(type, value);
    }

    /** Encodes an attribute, or throws {@link IllegalArgumentException} when this dialect cannot express it. */
    public EncodedAttribute encode(SwimaAttribute attribute) {
        return codec().encode(attribute);
    }

    /** Whether a request can name this Software Identifier as a target. */
    public boolean canTarget(String softwareId) {
        return codec().canTarget(softwareId);
    }

    private AttributeCodec codec() {
        return this == RFC_8412 ? RFC : DRAFT;
    }
}
