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

/** A value of any version of any record, which its header selects. What is read is written back unchanged. */
public final class AvroTarget implements Target {
    private static final Path MODULE = Path.of("..", "..", "schemas");
    private static final List<Path> KEPT =
            List.of(MODULE.resolve("frozen"), MODULE.resolve("src/main/resources/io/muster/schemas/versions"));

    private final List<Schema> writers = new ArrayList<>();
    private final List<Codec<?>> codecs = new ArrayList<>();

    public AvroTarget() {
        for (Path directory : KEPT) {
            try (Stream<Path> files = Files.list(directory)) {
                for (Path file : files.sorted().toList()) {
                    Schema kept = new Schema.Parser().parse(file.toFile());
                    add(kept, Class.forName(kept.getFullName()).asSubclass(SpecificRecord.class));
                }
            } catch (IOException | ClassNotFoundException e) {
                throw new IllegalStateException("Cannot load the types in " + directory, e);
            }
        }
    }

    private <T extends SpecificRecord> void add(Schema kept, Class<T> type) {
        writers.add(kept);
        codecs.add(Codec.of(type));
        // A made-up former version takes the input through schema resolution, even if the record never changed.
        List<Schema.Field> fields = kept.getFields();
        if (SchemaVersions.isInternal(kept)
                && !fields.isEmpty()
                && fields.get(fields.size() - 1).hasDefaultValue()) {
            SpecificData model = SpecificData.getForClass(type);
            Schema former = PublicEncoding.prefix(kept, fields.size() - 1);
            writers.add(former);
            codecs.add(new Codec<>(
                    kept.getName(), new InternalEncoding<T>(model, model.getSchema(type), List.of(former))));
        }
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (Schema schema : writers) {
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
