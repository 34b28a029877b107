package io.muster.schemas;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.fuzz.Target;
import io.muster.protocol.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.DeflaterOutputStream;
import org.apache.kafka.common.errors.SerializationException;

/** The one part of a large value. Where its data is cut makes no difference to what it joins into. */
public final class PartsTarget implements Target {
    @Override
    public List<byte[]> seeds() throws IOException {
        // Parts.split leaves a small value whole, and a large one would slow every try.
        ByteArrayOutputStream deflated = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(deflated)) {
            out.write("a value, and a value again".getBytes(UTF_8));
        }
        return List.of(
                Codec.of(Part.class).encode(new Part("transfer", 0, 1, ByteBuffer.wrap(deflated.toByteArray()))));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Optional<Part> part =
                attempt(SerializationException.class, () -> Parts.asPart(input)).flatMap(Function.identity());
        if (part.isEmpty()) {
            return false;
        }
        ByteBuffer data = part.get().getData().slice();
        int half = data.remaining() / 2;
        Optional<Bytes> joined = join(part.get());
        same(
                joined,
                join(
                        new Part("", 0, 2, data.slice(0, half)),
                        new Part("", 1, 2, data.slice(half, data.remaining() - half))));
        return joined.isPresent();
    }

    private static Optional<Bytes> join(Part... parts) throws Exception {
        return attempt(SerializationException.class, () -> Bytes.wrap(Parts.join(List.of(parts))));
    }
}
