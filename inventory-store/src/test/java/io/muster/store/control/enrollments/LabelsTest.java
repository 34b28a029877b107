package io.muster.store.control.enrollments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LabelsTest {
    private final Database database = TestDatabase.create();

    @Test
    void labelsAreReplacedWholeAndOnlyADifferenceIsAChange() {
        database.run(sql -> {
            assertThat(Labels.store(sql, "web", Map.of())).isFalse();
            assertThat(Labels.store(sql, "web", Map.of("env", "prod", "team", "red")))
                    .isTrue();
            assertThat(Labels.store(sql, "web", Map.of("team", "red", "env", "prod")))
                    .isFalse();
            assertThat(Labels.store(sql, "web", Map.of("note", "\"é\" :x \\"))).isTrue();

            assertThat(Labels.read(sql, "web")).containsExactly(entry("note", "\"é\" :x \\"));
        });
    }

    @Test
    void deletingOneEndpointsLabelsLeavesTheOthers() {
        database.run(sql -> {
            Labels.store(sql, "web", Map.of("env", "prod"));
            Labels.store(sql, "db", Map.of("env", "test"));

            assertThat(Labels.delete(sql, "web")).isTrue();
            assertThat(Labels.delete(sql, "web")).isFalse();
            assertThat(Labels.read(sql, "web")).isEmpty();
            assertThat(Labels.read(sql, "db")).containsExactly(entry("env", "test"));
        });
    }
}
