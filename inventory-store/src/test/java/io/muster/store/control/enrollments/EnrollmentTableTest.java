package io.muster.store.control.enrollments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.muster.runtime.internal.http.Problem;
import io.muster.store.control.enrollments.EnrollmentsResource.Enrollment;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EnrollmentTableTest {
    private final Database database = TestDatabase.create();

    @Test
    void enrollingAgainReplacesThePasswordAndEndsARevocation() {
        database.run(sql -> {
            EnrollmentTable.enroll(sql, "web", "old", "ann");
            EnrollmentTable.revoke(sql, "web");
            assertThat(EnrollmentTable.isLive(sql, "web")).isFalse();
            assertThat(EnrollmentTable.hasPassword(sql, "web", "old")).isFalse();

            EnrollmentTable.enroll(sql, "web", "new", "bob");

            assertThat(EnrollmentTable.isLive(sql, "web")).isTrue();
            assertThat(EnrollmentTable.hasPassword(sql, "web", "new")).isTrue();
            assertThat(EnrollmentTable.find(sql, "web").map(Enrollment::createdBy))
                    .contains("bob");
        });
    }

    @Test
    void aNameThatWasNeverEnrolledCanBeRevokedAndKeepsItsFirstRevocation() {
        database.run(sql -> EnrollmentTable.revoke(sql, "certified"));
        Enrollment first = find("certified");
        database.run(sql -> EnrollmentTable.revoke(sql, "certified"));

        assertThat(first.createdBy()).isNull();
        assertThat(first.revokedAt()).isNotNull();
        assertThat(find("certified")).isEqualTo(first);
    }

    @Test
    void aRevokedNameStaysUsedButIsNotKnown() {
        new TestWriter(database).store(TestWriter.verdict("assessed", 1));
        database.run(sql -> {
            EnrollmentTable.revoke(sql, "revoked");

            assertThat(Stream.of("assessed", "revoked", "new").filter(name -> Names.isUsed(sql, name)))
                    .containsExactly("assessed", "revoked");
            Names.requireKnown(sql, "assessed");
            assertThatThrownBy(() -> Names.requireKnown(sql, "revoked")).isInstanceOf(Problem.class);
        });
    }

    @Test
    void theListIsNarrowedByNameAndRevocation() {
        database.run(sql -> {
            List.of("web-2", "web-1", "db").forEach(name -> EnrollmentTable.enroll(sql, name, "hash", "ann"));
            EnrollmentTable.revoke(sql, "web-2");
        });

        assertThat(list(null, null, null, 2)).containsExactly("db", "web-1");
        assertThat(list("WEB", null, "web-1", 9)).containsExactly("web-2");
        assertThat(list("web-?", false, null, 9)).containsExactly("web-1");
        assertThat(list(null, true, null, 9)).containsExactly("web-2");
    }

    @Test
    void anEnrollmentShowsItsLabelsAndWhenItWasLastSeen() {
        database.run(sql -> {
            EnrollmentTable.enroll(sql, "web", "hash", "ann");
            Labels.store(sql, "web", Map.of("env", "prod"));
        });
        assertThat(find("web").lastSeen()).isNull();

        new TestWriter(database).store(TestWriter.verdict("web", 5));

        assertThat(find("web").lastSeen()).isEqualTo(TestWriter.at(5));
        assertThat(find("web").labels()).containsExactly(entry("env", "prod"));
    }

    private Enrollment find(String name) {
        return database.read(sql -> EnrollmentTable.find(sql, name)).orElseThrow();
    }

    private List<String> list(String search, Boolean revoked, String after, int limit) {
        return database.read(sql -> EnrollmentTable.list(sql, search, revoked, after, limit)).stream()
                .map(Enrollment::id)
                .toList();
    }
}
