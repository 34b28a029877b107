package io.muster.schemas;

import io.muster.schemas.internal.NewerSchemaException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.io.DatumReader;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of the records that only Muster reads. The header has the fingerprint of the writer's schema, and Avro's
 * schema resolution reads what a former version wrote.
 *
 * <p>An unknown fingerprint means either a bad record, which must not stall its partition, or a newer release's record,
 * which must not be skipped. To tell them apart, every version after the first repeats the first one's header as a
 * trailer.
 */
final class InternalEncoding<T> implements Encoding<T> {
    private final String name;
    private final RecordWriter<T> writer;
    private final DatumReader<T> current;
    private final byte[] header;
    private final byte[] firstHeader;

    /** By header. */
    private final Map<ByteBuffer, DatumReader<T>> formerVersions = new HashMap<>();

    /** The versions are oldest first. */
    InternalEncoding(SpecificData model, Schema schema, List<Schema> versions) {
        name = schema.getName();
        header = Encoding.header(schema);
        firstHeader = versions.isEmpty() ? header : Encoding.header(versions.get(0));
        byte[] trailer = Arrays.equals(header, firstHeader) ? new byte[0] : firstHeader;
        writer = new RecordWriter<>(model, schema, header, trailer);
        current = DatumReaders.exact(model, schema);
        for (Schema version : versions) {
            byte[] former = Encoding.header(version);
            if (!Arrays.equals(former, header)) {
                formerVersions.put(ByteBuffer.wrap(former), DatumReaders.resolving(model, version, schema));
            }
        }
    }

    @Override
    public boolean wrote(byte[] bytes) {
        return readerFor(bytes) != null;
    }

    @Override
    public byte[] encode(T value) throws IOException {
        return writer.write(value);
    }

    @Override
    public T decode(byte[] bytes) throws IOException {
        DatumReader<T> reader = readerFor(bytes);
        if (reader != null) {
            return reader.read(null, new BoundedDecoder(bytes, HEADER_LENGTH));
        }
        if (isNewerVersion(bytes)) {
            throw new NewerSchemaException(name, HexFormat.of().formatHex(bytes, 2, HEADER_LENGTH));
        }
        throw new IOException(WRONG_HEADER);
    }

    private @Nullable DatumReader<T> readerFor(byte[] bytes) {
        return Encoding.hasHeader(bytes, header)
                ? current
                : formerVersions.get(ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, HEADER_LENGTH)));
    }

    private boolean isNewerVersion(byte[] bytes) {
        return bytes.length >= 2 * HEADER_LENGTH
                && Arrays.equals(bytes, 0, 2, header, 0, 2)
                && Arrays.equals(bytes, bytes.length - HEADER_LENGTH, bytes.length, firstHeader, 0, HEADER_LENGTH);
    }
}
