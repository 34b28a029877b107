package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.schemas.internal.ApiToken;
import io.muster.schemas.internal.Prompt;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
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

/** Holds the codec, with its bounded decoder, fast reader and generated coders, to Avro's plain encoder and decoder. */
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

    /** A prompt with no such kind, and a token with no such branch for its expiry. */
    @Test
    void namesAChoiceThatDoesNotExist() {
        assertThatThrownBy(() -> Codec.of(Prompt.class).decode(value(Prompt.getClassSchema(), "007e00")))
                .hasMessage("Not a readable Prompt: an enum or a union has no such choice");
        assertThatThrownBy(() -> Codec.of(ApiToken.class).decode(value(ApiToken.getClassSchema(), "000001")))
                .hasMessage("Not a readable ApiToken: an enum or a union has no such choice");
    }

    @Test
    void aFailedWriteLeavesNothingInTheNext() throws IOException {
        Codec<Part> codec = Codec.of(Part.class);
        Part part = new Part("t", 0, 1, ByteBuffer.allocate(1));

        assertThatThrownBy(() -> codec.encode(new Part("t", 0, 1, null))).isInstanceOf(NullPointerException.class);
        assertThat(ByteBuffer.wrap(codec.encode(part))).isEqualTo(part.toByteBuffer());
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

    private static byte[] value(Schema schema, String body) {
        return HexFormat.of().parseHex(HexFormat.of().formatHex(Encoding.header(schema)) + body);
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
            byte[] written = codec.encode(value);
            if (schema.getFields().stream().anyMatch(field -> field.getProp(PublicEncoding.SINCE) != null)) {
                // Its header leaves the later fields out, which PublicEncodingTest covers.
                System.arraycopy(bytes, 0, written, 0, Encoding.HEADER_LENGTH);
            }

            assertThat(new BinaryMessageDecoder<>(GenericData.get(), schema).decode(written))
                    .isEqualTo(new BinaryMessageDecoder<>(GenericData.get(), schema).decode(bytes));
            assertThat(written)
                    .startsWith(new BinaryMessageEncoder<T>(model, schema)
                            .encode(value)
                            .array());
            assertThat(codec.decode(bytes)).isEqualTo(value);
        }
    }
}
