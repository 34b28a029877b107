package io.muster.store.ingest.verdicts;

import com.fasterxml.jackson.core.type.TypeReference;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A verdict as the API shows it. */
public record VerdictView(
        String id,
        String endpoint,
        String validator,

        @Schema(enumeration = {"compliant", "noncompliant", "unknown", "error"})
        String result,

        long policyVersion,
        Instant time,
        boolean rejudged,
        String subject,
        List<FindingView> findings,
        Map<String, String> facts) {

    /** What {@link #read} needs, from the tables of {@link #JOINS}. */
    public static final String COLUMNS = "v.*, e.id AS endpoint, f.findings";

    public static final String JOINS =
            " JOIN endpoint e ON e.no = v.endpoint_no LEFT JOIN finding_list f ON f.hash = v.findings_hash ";

    private static final TypeReference<List<FindingView>> FINDINGS = new TypeReference<>() {};

    public static VerdictView read(Row row) {
        String findings = row.textOrNull("findings");
        return new VerdictView(
                row.text("id"),
                row.text("endpoint"),
                row.text("validator"),
                row.text("result"),
                row.number("policy_version"),
                row.time("time"),
                row.flag("rejudged"),
                StoredText.decode(row.text("subject")),
                findings == null ? List.of() : StoredJson.read(findings, FINDINGS),
                StoredJson.readMap(row.text("facts")));
    }
}
