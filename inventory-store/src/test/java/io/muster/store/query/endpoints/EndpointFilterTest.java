package io.muster.store.query.endpoints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.runtime.internal.http.Problem;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class EndpointFilterTest {
    private static final Database DATABASE = TestDatabase.create();
    private static final Duration DAY = Duration.ofDays(1);
    private static final Endpoints ENDPOINTS = new Endpoints(new StoreSettings(DAY, DAY, DAY, DAY, DAY));

    private final EndpointFilter filter = new EndpointFilter();

    @BeforeAll
    static void storeFleet() {
        int now = (int) Duration.between(TestWriter.at(0), Instant.now()).toSeconds();
        TestWriter writer = new TestWriter(DATABASE);
        writer.store(TestWriter.snapshot("web-1", 1, "bash", "ftpd"), TestWriter.snapshot("web_2", 1, "bash"));
        writer.store(
                TestWriter.verdict("web-1", 1, "no-ftp"),
                TestWriter.verdict("web_2", now),
                TestWriter.verdict("db", 1));
        DATABASE.run(sql -> sql.statement("""
                INSERT INTO profile VALUES ('web-1', '{"env": "prod", "team": "a=b"}'), ('db', '{"env": "test"}')
                """).update());
    }

    @Test
    void withNoFilterAllAreListedByIdInPages() {
        assertThat(ids(null, 2)).containsExactly("db", "web-1");
        assertThat(ids("web-1", 2)).containsExactly("web_2");
    }

    @Test
    void aSearchIsASubstringOrAGlobAndNeverALikePattern() {
        filter.search = "EB_";
        assertThat(ids()).containsExactly("web_2");
        filter.search = "web?1";
        assertThat(ids()).containsExactly("web-1");
    }

    @Test
    void anyOfTheResultsMatches() {
        filter.results = List.of("noncompliant", "error");
        assertThat(ids()).containsExactly("web-1");
    }

    @Test
    void allOfTheLabelsMustMatch() {
        filter.labels = List.of("env", "");
        assertThat(ids()).containsExactly("db", "web-1");
        filter.labels = List.of("env=prod", "team=a=b");
        assertThat(ids()).containsExactly("web-1");
        filter.labels = List.of("env=test", "team");
        assertThat(ids()).isEmpty();
    }

    @Test
    void aRuleFindsThoseThatFailIt() {
        filter.rule = "no-ftp";
        assertThat(ids()).containsExactly("web-1");
    }

    @Test
    void softwareFindsThoseThatHaveIt() {
        filter.software = "bash";
        assertThat(ids()).containsExactly("web-1", "web_2");
        filter.software = "absent";
        assertThat(ids()).isEmpty();
    }

    @Test
    void staleGoesByTheLastSignOfLife() {
        filter.stale = "true";
        assertThat(ids()).containsExactly("db", "web-1");
        filter.stale = "false";
        assertThat(ids()).containsExactly("web_2");
    }

    @Test
    void allFiltersCombine() {
        filter.search = "web";
        filter.results = List.of("noncompliant");
        filter.labels = List.of("env=prod");
        filter.rule = "no-ftp";
        filter.software = "ftp*";
        filter.stale = "true";
        filter.cloned = "false";
        assertThat(ids("db", 10)).containsExactly("web-1");
        filter.cloned = "true";
        assertThat(ids()).isEmpty();
    }

    @Test
    void aVersionWithoutSoftwareIsRefused() {
        filter.version = "1";
        assertThatThrownBy(this::ids).isInstanceOf(Problem.class).hasMessageContaining("software");
    }

    private List<String> ids() {
        return ids(null, 10);
    }

    private List<String> ids(String after, int limit) {
        return DATABASE.read(sql -> ENDPOINTS.list(sql, filter, after, limit)).stream()
                .map(EndpointView::id)
                .toList();
    }
}
