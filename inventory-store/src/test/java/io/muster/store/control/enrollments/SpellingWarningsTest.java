package io.muster.store.control.enrollments;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.store.control.policy.TestPolicies;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SpellingWarningsTest {
    private final Database database = TestDatabase.create();
    private final SpellingWarnings spelling = new SpellingWarnings(TestPolicies.reader(database));

    @Test
    void aNameIsComparedWithThoseThatAreEnrolledOrAssessed() {
        new TestWriter(database).store(TestWriter.verdict("Certified", 1));
        database.run(sql -> {
            List.of("PC-17", "KÖLN", "gone").forEach(name -> EnrollmentTable.enroll(sql, name, "hash", "ann"));
            EnrollmentTable.revoke(sql, "gone");
        });

        assertThat(warnings("pc-17")).singleElement().asString().contains("only by letter case from \"PC-17\"");
        assertThat(warnings("certified")).singleElement().asString().contains("\"Certified\"");
        assertThat(warnings("köln")).singleElement().asString().contains("\"KÖLN\"");
        assertThat(Stream.of("PC-17", "käln", "GONE").flatMap(name -> warnings(name).stream()))
                .isEmpty();
    }

    @Test
    void aLabelIsComparedWithThoseOfOtherEndpoints() {
        database.run(sql -> {
            Labels.store(sql, "a", Map.of("env", "prod", "note", "\"Ü\" \\N"));
            Labels.store(sql, "b", Map.of("Env", "PROD", "note", "\"ü\" \\n"));
            Labels.store(sql, "c", Map.of("env", "test", "note", "\"ä\" \\n"));
        });

        assertThat(warnings("b"))
                .hasSize(2)
                .first()
                .asString()
                .startsWith("The label Env=\"PROD\" differs only by letter case from env=\"prod\"");
        assertThat(warnings("c")).isEmpty();
    }

    @Test
    void thePolicyIsTheOneInForceAndOneThatCannotBeReadRefusesNobody() {
        assertThat(warnings("WEB-01")).isEmpty();

        TestPolicies.store(database, "software: [{id: r, forbid: {name: a}, endpoints: 'web-*'}]", Instant.now());
        assertThat(warnings("WEB-01")).singleElement().asString().startsWith("The rule r asks for the name \"web-*\"");

        TestPolicies.store(database, "{}", Instant.now());
        database.run(sql -> sql.statement("UPDATE policy SET text = 'later: key' WHERE version = 2")
                .update());
        assertThat(warnings("WEB-01")).singleElement().asString().contains("cannot be read");
    }

    private List<String> warnings(String name) {
        return database.read(sql -> spelling.of(sql, name));
    }
}
