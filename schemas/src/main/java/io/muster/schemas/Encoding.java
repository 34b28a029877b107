package io.muster.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/** One record type in Avro's single-object encoding, with a rule for how its schema may change. */
interface Encoding<T> {
    /** The bytes C3 01, then the schema's fingerprint. */
    int HEADER_LENGTH = 10;

    String WRONG_HEADER = "it does not start with this type's single-object header";

    /** Whether the header of these bytes names a schema that {@link #decode} reads. */
    boolean wrote(byte[] bytes);

    byte[] encode(T value) throws IOException;

    T decode(byte[] bytes) throws IOException;

    static byte[] header(Schema schema) {
        return ByteBuffer.allocate(HEADER_LENGTH)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put((byte) 0xC3)
                .put((byte) 0x01)
                .putLong(SchemaNormalization.parsingFingerprint64(schema))
                .array();
    }

    static boolean hasHeader(byte[] bytes, byte[] header) {
        return bytes.length >= HEADER_LENGTH && Arrays.equals(bytes, 0, HEADER_LENGTH, header, 0, HEADER_LENGTH);
    }
}
