package io.muster.store.ingest.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.runtime.internal.storage.Lz4Value;
import io.muster.schemas.Action;
import io.muster.store.ingest.inventory.StoredInventory.Edits;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The literal bytes are in users' databases. A new format needs a new version, and these must still be read. */
class PackingTest {
    private static final String INVENTORY = "04" + "0a08" + "0e07" + "0002" + "00" + "082f6f7074";
    private static final String OLD = "020a0e0000";
    private static final String NEW = "020c0e0000";
    private static final String REVISION = OLD + NEW + "02" + "04" + NEW + OLD + "0154" + "01d00f";

    @Test
    void anInventoryIsStoredColumnByColumn() {
        Instance first = new Instance(5, 7, 0, "");
        Instance second = new Instance(9, 3, 1, "/opt");

        assertThat(Packing.inventory(stored(1, INVENTORY))).containsExactly(first, second);
        assertThat(plain(Packing.pack(List.of(second, first)))).isEqualTo(INVENTORY);
    }

    @Test
    void aRevisionHoldsItsDifferenceAndItsChanges() {
        Instance before = new Instance(5, 7, 0, "");
        Instance after = new Instance(6, 7, 0, "");
        Revision revision = new Revision(
                List.of(before),
                List.of(after),
                List.of(new Revision.Change(Action.ALTERED, after, before, 42L, Instant.ofEpochSecond(1))));

        assertThat(Packing.revision(stored(1, REVISION))).isEqualTo(revision);
        assertThat(plain(Packing.pack(revision))).isEqualTo(REVISION);
    }

    @Test
    void editsNameTheSoftwareThatTheyStandInFor() {
        Edits edits = new Edits(List.of(5, 6), List.of(new Instance(6, 7, 0, "")));

        assertThat(Packing.edits(stored(1, "04" + "0a02" + NEW))).isEqualTo(edits);
        assertThat(plain(Packing.pack(edits))).isEqualTo("04" + "0a02" + NEW);
        assertThat(Packing.pack(Edits.NONE)).isEmpty();
    }

    @Test
    void extremeValuesSurvive() {
        List<Instance> instances = List.of(
                new Instance(1, 0xFFFF_FFFFL, 255, "a\0b"), new Instance(Integer.MAX_VALUE, 0, 0, "\uD83D\uDCE6"));

        assertThat(Packing.inventory(Packing.pack(instances))).isEqualTo(instances);
    }

    @Test
    void aUsualInventoryTakesLessThanFourBytesAPackage() {
        List<Instance> instances = IntStream.range(0, 2000)
                .mapToObj(i -> new Instance(3 * i + i % 3, i * 7919L % 2000, 0, ""))
                .toList();

        assertThat(Packing.pack(instances)).hasSizeLessThan(4 * 2000);
    }

    @Test
    void aLaterFormatHoldsTheBatchBackRatherThanLosingIt() {
        byte[] later = stored(2, INVENTORY);

        assertThatThrownBy(() -> Packing.inventory(later))
                .isInstanceOf(UnavailableException.class)
                .hasMessageContaining("format 2");
    }

    @ParameterizedTest
    @CsvSource({
        "ff02, count of -192",
        "feffffff0f, count of 2147483647",
        "020a0e00 f0ffffff0e, count of 2013265912",
        "0000 01, count of -1",
        "0000 02 08 020c0e0000 000000, action 4 and 1 items",
        "0000 02 00 00 000000, action 0 and 0 items"
    })
    void anImpossibleNumberIsRefusedBeforeMemoryIsTakenForIt(String hex, String cause) {
        byte[] damaged = stored(1, hex.replace(" ", ""));

        assertThatThrownBy(() -> Packing.revision(damaged))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void aValueCutShortAnywhereIsRefusedEvenWithinItsChecksum() {
        byte[] whole = stored(1, INVENTORY);

        for (int length = 0; length < whole.length; length++) {
            byte[] cut = Arrays.copyOf(whole, length);
            assertThatThrownBy(() -> Packing.inventory(cut)).isInstanceOf(UncheckedIOException.class);
        }
    }

    private static byte[] stored(int version, String hex) {
        return Lz4Value.compress((byte) version, HexFormat.of().parseHex(hex));
    }

    private static String plain(byte[] packed) {
        assertThat(packed[0]).isEqualTo((byte) 1);
        return HexFormat.of().formatHex(Lz4Value.expand(packed));
    }
}
