package io.muster.protocol.tag;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORParser;
import io.muster.protocol.tag.TagFields.Field;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads a CoSWID tag (RFC 9393): bare, CBOR-tagged, inside a COSE signature, or first in a plain uSWID container. */
final class CoswidReader {
    // RFC 9393 section 2.10. The parser gives integer keys as text.
    private static final String TAG_ID = "0";
    private static final String SOFTWARE_NAME = "1";
    private static final String ENTITY = "2";
    private static final String LINK = "4";
    private static final String CORPUS = "8";
    private static final String PATCH = "9";
    private static final String SUPPLEMENTAL = "11";
    private static final String SOFTWARE_VERSION = "13";
    private static final String VERSION_SCHEME = "14";
    private static final String REG_ID = "32";
    private static final String ROLE = "33";
    private static final String HREF = "38";
    private static final String TAG_CREATOR = "1";
    private static final Map<String, String> VERSION_SCHEMES = Map.of(
            "1", "multipartnumeric",
            "2", "multipartnumeric+suffix",
            "3", "alphanumeric",
            "4", "decimal",
            "16384", "semver");

    private static final int MAX_ENVELOPES = 4;
    private static final int UUID_LENGTH = 16;

    private static final CBORFactory FACTORY = CBORFactory.builder()
            // Field names come from endpoints, so they must not collect in a shared table.
            .disable(CBORFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Tags.MAX_DEPTH)
                    .build())
            .build();

    private final CBORParser cbor;
    private final TagFields fields = new TagFields();

    private CoswidReader(CBORParser cbor) {
        this.cbor = cbor;
    }

    /** True of a CBOR array, map or tag, whose first bytes no XML document starts with in any encoding. */
    static boolean recognises(byte[] record) {
        int majorType = record.length == 0 ? 0 : (record[0] & 0xFF) >>> 5;
        return (majorType >= 4 && majorType <= 6) || UswidHeader.isAt(record, 0);
    }

    static TagReading read(byte[] record) throws UnreadableTagException {
        try {
            return read(UswidHeader.isAt(record, 0) ? uswidPayload(record) : record, 0);
        } catch (JsonProcessingException e) {
            throw new UnreadableTagException("the CBOR cannot be read: " + e.getOriginalMessage());
        } catch (IOException | RuntimeException e) {
            throw new UnreadableTagException("the CBOR cannot be read: " + e.getMessage());
        }
    }

    private static TagReading read(byte[] item, int envelopes) throws IOException, UnreadableTagException {
        try (CBORParser cbor = parser(item)) {
            JsonToken token = cbor.nextToken();
            if (token == JsonToken.START_OBJECT) {
                return new CoswidReader(cbor).tag();
            }
            if (token == JsonToken.START_ARRAY) {
                // COSE_Sign1 and COSE_Sign: protected headers, unprotected headers, payload, signatures.
                for (int skipped = 0; skipped < 2; skipped++) {
                    cbor.nextToken();
                    cbor.skipChildren();
                }
                token = cbor.nextToken();
            }
            if (token == JsonToken.VALUE_EMBEDDED_OBJECT && envelopes < MAX_ENVELOPES) {
                return read(cbor.getBinaryValue(), envelopes + 1);
            }
            throw new UnreadableTagException("the CBOR does not hold a CoSWID tag");
        }
    }

    static CBORParser parser(byte[] items) throws IOException {
        return FACTORY.createParser(items);
    }

    /** Nothing is unpacked for a record from the network. A collector sends each tag that {@link TagFile} finds. */
    private static byte[] uswidPayload(byte[] record) throws UnreadableTagException {
        UswidHeader header = UswidHeader.read(record, 0);
        if (header.compression() != UswidHeader.UNCOMPRESSED || header.length() == record.length) {
            throw new UnreadableTagException("the uSWID container is compressed or cut short");
        }
        return Arrays.copyOfRange(record, header.length(), record.length);
    }

    private TagReading tag() throws IOException {
        for (String key = nextKey(); key != null; key = nextKey()) {
            switch (key) {
                case TAG_ID -> fields.offer(Field.UNIQUE_ID, tagId());
                case SOFTWARE_NAME -> fields.offer(Field.NAME, scalar());
                case SOFTWARE_VERSION -> fields.offer(Field.VERSION, scalar());
                case VERSION_SCHEME -> fields.offer(Field.VERSION_SCHEME, versionScheme());
                case CORPUS -> fields.offer(Field.CORPUS, scalar());
                case PATCH -> fields.offer(Field.PATCH, scalar());
                case SUPPLEMENTAL -> fields.offer(Field.SUPPLEMENTAL, scalar());
                case ENTITY -> oneOrMore(this::entity);
                case LINK -> oneOrMore(this::link);
                default -> {}
            }
            cbor.skipChildren();
        }
        return fields.toTag(TagFormat.COSWID);
    }

    private @Nullable String tagId() throws IOException {
        if (!cbor.hasToken(JsonToken.VALUE_EMBEDDED_OBJECT)) {
            return scalar();
        }
        ByteBuffer id = ByteBuffer.wrap(cbor.getBinaryValue());
        // RFC 9393 section 6.7.
        return id.remaining() == UUID_LENGTH ? "urn:uuid:" + new UUID(id.getLong(), id.getLong()) : null;
    }

    private @Nullable String versionScheme() throws IOException {
        String scheme = scalar();
        return scheme == null ? null : VERSION_SCHEMES.getOrDefault(scheme, scheme);
    }

    private void entity() throws IOException {
        String regId = null;
        boolean creator = false;
        for (String key = nextKey(); key != null; key = nextKey()) {
            if (key.equals(REG_ID)) {
                regId = scalar();
            } else if (key.equals(ROLE)) {
                creator |= rolesIncludeTagCreator();
            }
            cbor.skipChildren();
        }
        if (creator) {
            fields.offer(Field.CREATOR, regId);
        }
    }

    private boolean rolesIncludeTagCreator() throws IOException {
        if (!cbor.hasToken(JsonToken.START_ARRAY)) {
            return TAG_CREATOR.equals(scalar());
        }
        boolean found = false;
        while (nextElement()) {
            found |= TAG_CREATOR.equals(scalar());
            cbor.skipChildren();
        }
        return found;
    }

    private void link() throws IOException {
        for (String key = nextKey(); key != null; key = nextKey()) {
            if (key.equals(HREF)) {
                fields.offerLink(scalar());
            }
            cbor.skipChildren();
        }
    }

    /** The CDDL rule one-or-more: a single map, or an array of them. */
    private void oneOrMore(MapReader reader) throws IOException {
        if (cbor.hasToken(JsonToken.START_OBJECT)) {
            reader.read();
        } else if (cbor.hasToken(JsonToken.START_ARRAY)) {
            while (nextElement()) {
                if (cbor.hasToken(JsonToken.START_OBJECT)) {
                    reader.read();
                }
                cbor.skipChildren();
            }
        }
    }

    /** Moves to the value of the open map's next entry and returns its key, or null at the map's end. */
    private @Nullable String nextKey() throws IOException {
        if (nextToken() == JsonToken.END_OBJECT) {
            return null;
        }
        String key = cbor.currentName();
        nextToken();
        return key;
    }

    private boolean nextElement() throws IOException {
        return nextToken() != JsonToken.END_ARRAY;
    }

    private JsonToken nextToken() throws IOException {
        JsonToken token = cbor.nextToken();
        if (token == null) {
            throw new IOException("it ends in the middle of the tag");
        }
        return token;
    }

    private @Nullable String scalar() throws IOException {
        return switch (cbor.currentToken()) {
            case VALUE_STRING, VALUE_TRUE, VALUE_FALSE -> cbor.getText();
            // Not getText(): printing a bignum of megabytes takes minutes.
            case VALUE_NUMBER_INT -> cbor.getNumberValue() instanceof Integer number ? number.toString() : null;
            default -> null;
        };
    }

    private interface MapReader {
        void read() throws IOException;
    }
}
