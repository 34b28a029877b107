package io.muster.core.internal.inventory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class RecordsTest {
    private static final SoftwareRecord A = record("a", 0xFFFF_FFFFL, 255, "");
    private static final SoftwareRecord B1 = record("b", 1, 0, "");
    private static final SoftwareRecord B2 = record("b", 0x8000_0000L, 0, "");
    private static final SoftwareRecord C = record("c", 0, 0, "/opt/c");

    @Test
    void sortsThemAndKeepsEveryBit() {
        assertThat(Records.of(List.of(C, B2, A, B1))).containsExactly(A, B1, B2, C);
    }

    @Test
    void theLastOfOneKeyCounts() {
        SoftwareRecord later = record("b", 1, 7, "");

        assertThat(Records.of(List.of(B1, A, later))).containsExactly(A, later);
    }

    @Test
    void replacesWholeIdentifiersAndLeavesTheOriginal() {
        Records before = Records.of(List.of(A, B1, B2));

        Records after = before.replacing(new TreeMap<>(Map.of("b", List.of(B2), "c", List.of(C), "0", List.of())));

        assertThat(after).containsExactly(A, B2, C);
        assertThat(before.of("b")).containsExactly(B1, B2);
    }

    @Test
    void afterAChangeOnlyTheNewRecordsAreTested() {
        Object filterKey = new Object();
        List<String> tested = new ArrayList<>();
        Predicate<Software> notA =
                software -> tested.add(software.getSoftwareId()) && !software.equals(A.getSoftware());
        Records before = Records.of(List.of(A, B1));
        before.filter(filterKey, notA);

        Records after = before.replacing(new TreeMap<>(Map.of("b", List.of(), "c", List.of(C))));

        assertThat(after.filter(filterKey, notA)).containsExactly(C.getSoftware());
        assertThat(tested).containsExactly("a", "b", "c");
    }

    @Test
    void anotherQuestionIsAskedOfEveryRecord() {
        Records records = Records.of(List.of(A, C));
        records.filter(new Object(), software -> false);

        assertThat(records.filter(new Object(), software -> true)).containsExactly(A.getSoftware(), C.getSoftware());
    }

    @Test
    void takesTenBytesARecordWithoutLocators() {
        assertThat(Records.of(List.of(A, B1, B2)).footprint()).isEqualTo(30);
    }

    @Test
    void refusesNumbersThatNoCollectorCanSend() {
        assertThatThrownBy(() -> Records.of(List.of(record("a", 1L << 32, 0, ""))))
                .hasMessageContaining("4294967296");
        assertThatThrownBy(() -> Records.of(List.of(record("a", 1, -1, "")))).hasMessageContaining("-1");
    }

    private static SoftwareRecord record(String id, long recordId, int sourceId, String locator) {
        return new SoftwareRecord(Software.newBuilder().setSoftwareId(id).build(), recordId, sourceId, locator);
    }
}
