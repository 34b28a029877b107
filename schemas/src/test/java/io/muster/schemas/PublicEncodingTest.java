package io.muster.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublicEncodingTest {
    private static final Schema THIRD = new Schema.Parser().parse("""
            {"type": "record", "name": "Thing", "fields": [
              {"name": "id", "type": "int"},
              {"name": "size", "type": "int", "default": 7, "since": "0.2"},
              {"name": "age", "type": "int", "default": 9, "since": "0.3"}]}""");
    private static final Schema SECOND = PublicEncoding.prefix(THIRD, 2);
    private static final Schema FIRST = PublicEncoding.prefix(THIRD, 1);

    private final Codec<Part> parts = Codec.of(Part.class);
    private final Part part = new Part("t", 1, 2, ByteBuffer.wrap(new byte[] {9}));

    @Test
    void writesWhatAvrosOwnEncoderWrites() throws IOException {
        byte[] bytes = parts.encode(part);

        assertThat(ByteBuffer.wrap(bytes)).isEqualTo(part.toByteBuffer());
        assertThat(HexFormat.of().formatHex(bytes)).startsWith("c301").endsWith("027402040209");
        assertThat(parts.decode(bytes)).isEqualTo(part);
    }

    @Test
    void anOldConsumerReadsNewDataEvenWithAvrosOwnDecoder() throws IOException {
        byte[] bytes = encoding(THIRD)
                .encode(new GenericRecordBuilder(THIRD)
                        .set("id", 1)
                        .set("size", 2)
                        .set("age", 3)
                        .build());

        assertThat(new BinaryMessageDecoder<GenericRecord>(GenericData.get(), FIRST).decode(bytes))
                .hasToString("{\"id\": 1}");
        assertThat(encoding(SECOND).decode(bytes)).hasToString("{\"id\": 1, \"size\": 2}");
        assertThat(encoding(THIRD).decode(bytes)).hasToString("{\"id\": 1, \"size\": 2, \"age\": 3}");
    }

    @Test
    void aNewConsumerReadsOldDataWithDefaults() throws IOException {
        byte[] first = encoding(FIRST)
                .encode(new GenericRecordBuilder(FIRST).set("id", 1).build());
        byte[] second = encoding(SECOND)
                .encode(new GenericRecordBuilder(SECOND)
                        .set("id", 1)
                        .set("size", 2)
                        .build());

        assertThat(encoding(THIRD).decode(first)).hasToString("{\"id\": 1, \"size\": 7, \"age\": 9}");
        assertThat(encoding(THIRD).decode(second)).hasToString("{\"id\": 1, \"size\": 2, \"age\": 9}");
    }

    @Test
    void refusesAnotherType() {
        assertThatThrownBy(() -> Codec.of(Verdict.class).decode(parts.encode(part)))
                .isInstanceOf(SerializationException.class)
                .hasMessage("Not a readable Verdict: it does not start with this type's single-object header");
    }

    @Test
    void refusesALengthThatPointsPastTheEndWithoutAllocatingIt() {
        byte[] bytes = Arrays.copyOf(parts.encode(part), 15);
        System.arraycopy(HexFormat.of().parseHex("e0ffffff0f"), 0, bytes, 10, 5);

        assertThatThrownBy(() -> parts.decode(bytes)).hasMessage("Not a readable Part: it ends too soon");
    }

    /** In place of the records: a count, or a block's negative count and its size in bytes. */
    @ParameterizedTest
    @ValueSource(strings = {"8080808008", "ffffffff07" + "00", "01" + "0a" + "e0ffffff0f"})
    void refusesACountOrALengthThatHidesInAnArray(String lie) {
        Codec<InventoryReport> reports = Codec.of(InventoryReport.class);
        byte[] honest = reports.encode(InventoryReport.newBuilder()
                .setId("")
                .setEndpoint("")
                .setReceivedAt(Instant.EPOCH)
                .setKind(ReportKind.SNAPSHOT)
                .build());
        HexFormat hex = HexFormat.of();
        byte[] bytes = hex.parseHex(hex.formatHex(honest, 0, 17) + lie + hex.formatHex(honest, 17, honest.length));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();

        assertThatThrownBy(() -> reports.decode(bytes)).hasMessage("Not a readable InventoryReport: it ends too soon");
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000_000);
    }

    @Test
    void decodedValuesCanBeComparedWhenAListItemHasAnOptionalTimestamp() throws NoSuchAlgorithmException {
        String upToEvents = "00 00 00 02 00 00 00 00";
        String oneEventAtOneSecond = "02 02 02d00f 00" + "00000000000000000000 000000" + "00";
        String header = "c301"
                + HexFormat.of()
                        .formatHex(SchemaNormalization.parsingFingerprint(
                                "CRC-64-AVRO", InventoryReport.getClassSchema()));
        byte[] bytes =
                HexFormat.of().parseHex((header + upToEvents + oneEventAtOneSecond + "000000000000").replace(" ", ""));
        Codec<InventoryReport> reports = Codec.of(InventoryReport.class);

        assertThat(reports.decode(bytes).getEvents().get(0).getTime()).contains(Instant.ofEpochSecond(1));
        assertThat(reports.decode(bytes)).isEqualTo(reports.decode(bytes));
    }

    @Test
    void aRecordThatGainedAFieldKeepsItsHeaderItsConstructorAndItsDecoder() throws IOException {
        InventoryReport released = new InventoryReport(
                "r",
                "e",
                Instant.EPOCH,
                ReportKind.EVENTS,
                1L,
                2L,
                3L,
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                null,
                "c",
                false,
                true);
        InventoryReport grown = InventoryReport.newBuilder(released)
                .setKernel(new RunningKernel("6.1", null, true))
                .build();

        byte[] bytes = Topics.REPORTS.codec().encode(grown);

        assertThat(released.getKernel()).isEmpty();
        assertThat(bytes).startsWith(Encoding.header(PublicEncoding.prefix(InventoryReport.getClassSchema(), 15)));
        assertThat(InventoryReport.fromByteBuffer(ByteBuffer.wrap(bytes))).isEqualTo(released);
        assertThat(Topics.REPORTS.codec().decode(bytes)).isEqualTo(grown);
    }

    private static PublicEncoding<GenericRecord> encoding(Schema schema) {
        return new PublicEncoding<>(new SpecificData(), schema);
    }
}
