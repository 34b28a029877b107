package io.muster.schemas;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;

import io.muster.fuzz.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.apache.kafka.common.errors.SerializationException;

/** A value of any type in schemas/frozen, which its header selects. What is read is written back unchanged. */
public final class AvroTarget implements Target {
    private static final Path FROZEN = Path.of("..", "..", "schemas", "frozen");

    private final List<Class<? extends SpecificRecord>> types = new ArrayList<>();
    private final List<Codec<?>> codecs = new ArrayList<>();

    public AvroTarget() {
        try (Stream<Path> files = Files.list(FROZEN)) {
            for (Path file : files.sorted().toList()) {
                String name = file.getFileName().toString().replace(".avsc", "");
                Class<? extends SpecificRecord> type = Class.forName(name).asSubclass(SpecificRecord.class);
                types.add(type);
                codecs.add(Codec.of(type));
            }
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("Cannot load the types in " + FROZEN, e);
        }
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (Class<?> type : types) {
            Schema schema = SpecificData.get().getSchema(type);
            Object value = new RandomData(schema, 1, 1L).iterator().next();
            seeds.add(new BinaryMessageEncoder<>(GenericData.get(), schema)
                    .encode(value)
                    .array());
        }
        return seeds;
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        return accepts(
                codecs.stream().filter(codec -> codec.wrote(input)).findFirst().orElse(codecs.get(0)), input);
    }

    private static <T extends SpecificRecord> boolean accepts(Codec<T> codec, byte[] input) throws Exception {
        Optional<T> value = attempt(SerializationException.class, () -> codec.decode(input));
        value.ifPresent(read -> same(read, codec.decode(codec.encode(read))));
        return value.isPresent();
    }
}
