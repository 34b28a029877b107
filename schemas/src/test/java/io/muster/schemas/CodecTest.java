package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.RandomData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds Muster's reader and writer to Avro's own. */
class CodecTest {
    static Stream<String> records() throws IOException {
        return Schemas.current().values().stream()
                .filter(schema -> schema.getType() == Schema.Type.RECORD)
                .map(Schema::getFullName);
    }

    @ParameterizedTest
    @MethodSource("records")
    void agreesWithAvroOnRandomValues(String name) throws Exception {
        agree(Class.forName(name).asSubclass(SpecificRecord.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"float\"", "[\"int\", \"null\"]", "{\"type\": \"int\", \"logicalType\": \"date\"}"})
    void refusesATypeThatItWouldGetWrong(String type) {
        assertThatThrownBy(() -> new Layout(GenericData.get(), new Schema.Parser().parse(type)))
                .hasMessageStartingWith("Muster's schemas have no type like");
    }

    @Test
    void writesOnlyWhatRemainsOfAReadOnlyBufferAndLeavesItsPosition() {
        ByteBuffer data =
                ByteBuffer.allocate(100_000).put(99_999, (byte) 9).position(5).asReadOnlyBuffer();
        Codec<Part> codec = Codec.of(Part.class);

        assertThat(codec.decode(codec.encode(new Part("", 0, 1, data))).getData())
                .isEqualTo(data);
        assertThat(data.position()).isEqualTo(5);
    }

    private static <T extends SpecificRecord> void agree(Class<T> type) throws IOException {
        SpecificData model = SpecificData.getForClass(type);
        Schema schema = model.getSchema(type);
        Codec<T> codec = Codec.of(type);
        for (Object random : new RandomData(schema, 10, 1L)) {
            byte[] bytes = new BinaryMessageEncoder<>(GenericData.get(), schema)
                    .encode(random)
                    .array();

            T value = codec.decode(bytes);

            assertThat(new BinaryMessageDecoder<>(GenericData.get(), schema).decode(codec.encode(value)))
                    .isEqualTo(new BinaryMessageDecoder<>(GenericData.get(), schema).decode(bytes));
            assertThat(ByteBuffer.wrap(codec.encode(value)))
                    .isEqualTo(new BinaryMessageEncoder<T>(model, schema).encode(value));
        }
    }
}
