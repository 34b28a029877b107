package io.muster.store.support.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.store.support.audit.AuditResource.AuditEntry;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.TestPaging;
import java.util.List;
import org.junit.jupiter.api.Test;

class AuditLogTest {
    private final Database database = TestDatabase.create();
    private final AuditResource audit = new AuditResource(database);

    @Test
    void anEntryIsThereBeforeItsRequestEnds() {
        long entry = begin("ann", "/api/v1/policy");
        assertThat(find(null, null, null)).extracting(AuditEntry::status).containsExactly((Integer) null);

        database.run(sql -> AuditLog.end(sql, entry, 201, "a\0b"));

        assertThat(find(null, null, null))
                .extracting(AuditEntry::actor, AuditEntry::path, AuditEntry::status, AuditEntry::detail)
                .containsExactly(tuple("ann", "/api/v1/policy", 201, "a\0b"));
    }

    @Test
    void aLongDetailIsCut() {
        long entry = begin("ann", "/");
        database.run(sql -> AuditLog.end(sql, entry, 200, "x".repeat(5000)));

        assertThat(find(null, null, null).get(0).detail()).hasSize(2000);
    }

    @Test
    void entriesAreFoundByActorTextAndTime() {
        long policy = begin("ann", "/api/v1/policy");
        long token = begin("bob", "/api/v1/tokens");
        database.run(sql -> AuditLog.end(sql, token, 201, "viewer token Grafana"));

        assertThat(find("ann", null, null)).extracting(AuditEntry::id).containsExactly(policy);
        assertThat(find(null, "grafana", null)).extracting(AuditEntry::id).containsExactly(token);
        assertThat(find("ann", "tokens", null)).isEmpty();
        assertThat(find(null, null, "2000-01-01T00:00:00Z")).hasSize(2);
        assertThat(find(null, null, "2999-01-01T00:00:00Z")).isEmpty();
    }

    @Test
    void pagesGoFromNewestToOldest() {
        long older = begin("ann", "/a");
        long newer = begin("ann", "/b");

        Page<AuditEntry> first = audit.audit(null, null, null, TestPaging.of(1, null));
        Page<AuditEntry> second = audit.audit(null, null, null, TestPaging.of(1, first.next()));

        assertThat(first.items()).extracting(AuditEntry::id).containsExactly(newer);
        assertThat(second.items()).extracting(AuditEntry::id).containsExactly(older);
        assertThat(second.next()).isNull();
    }

    private long begin(String actor, String path) {
        return database.write(sql -> AuditLog.begin(sql, new AuditLog.Attempt(actor, "POST", path, null)));
    }

    private List<AuditEntry> find(String actor, String text, String since) {
        return audit.audit(actor, text, since, new Paging()).items();
    }
}
