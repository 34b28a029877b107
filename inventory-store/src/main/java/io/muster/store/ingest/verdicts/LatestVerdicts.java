package io.muster.store.ingest.verdicts;

import io.muster.schemas.Verdict;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.http.Results;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the verdicts that stand: one for each endpoint and validator. */
public final class LatestVerdicts {
    private static final String QUERY = "SELECT " + VerdictView.COLUMNS
            + ", l.statement FROM latest_verdict l JOIN verdict v ON v.seq = l.seq" + VerdictView.JOINS
            + "WHERE l.endpoint_no = ANY (:endpoints) ORDER BY l.validator";

    private LatestVerdicts() {}

    public static List<VerdictView> views(Sql sql, int endpoint) {
        return sql.statement(QUERY).bind("endpoints", new int[] {endpoint}).list(VerdictView::read);
    }

    /** By endpoint number, then by validator. */
    public static Map<Integer, Map<String, Verdict>> of(Sql sql, int[] endpoints) {
        Map<Integer, Map<String, Verdict>> verdicts = new HashMap<>();
        sql.statement(QUERY)
                .bind("endpoints", endpoints)
                .each(row -> verdicts.computeIfAbsent(row.integer("endpoint_no"), number -> new TreeMap<>())
                        .put(row.text("validator"), verdict(row)));
        return verdicts;
    }

    private static Verdict verdict(Row row) {
        VerdictView view = VerdictView.read(row);
        byte[] statement = row.bytesOrNull("statement");
        return new Verdict(
                view.id(),
                view.endpoint(),
                view.validator(),
                Results.parse(view.result()),
                view.policyVersion(),
                view.time(),
                view.rejudged(),
                view.subject(),
                view.findings().stream().map(FindingView::toFinding).toList(),
                view.facts(),
                statement == null ? null : ByteBuffer.wrap(statement));
    }
}
