package io.muster.store.query.endpoints;

import io.muster.runtime.internal.http.Problem;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.software.Holders;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import io.muster.store.support.http.Parameters;
import io.muster.store.support.http.Results;
import jakarta.ws.rs.QueryParam;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that narrow a list of endpoints, as a {@code @BeanParam}. */
public class EndpointFilter {
    @QueryParam("q")
    @Parameter(description = "Part of an ID, or a glob.")
    @Nullable
    String search;

    @QueryParam("result")
    @Parameter(description = "Any of these results.")
    List<String> results = List.of();

    @QueryParam("label")
    @Parameter(description = "All of these labels, each as KEY or KEY=VALUE.")
    List<String> labels = List.of();

    @QueryParam("rule")
    @Parameter(description = "Those that fail this rule.")
    @Nullable
    String rule;

    @QueryParam("software")
    @Parameter(description = "Those that have software of this name, identifier or glob.")
    @Nullable
    String software;

    @QueryParam("version")
    @Parameter(description = "With `software`: in this version.")
    @Nullable
    String version;

    @QueryParam("stale")
    @Parameter(description = "`true` or `false`.")
    @Nullable
    String stale;

    @QueryParam("cloned")
    @Parameter(description = "`true` or `false`.")
    @Nullable
    String cloned;

    /** Over the tables of {@link Endpoints}. */
    Where where(Sql sql, Instant staleBefore) {
        Where where = new Where()
                .andIfGiven("e.id ILIKE :search", "search", StoredText.likeSearch(search))
                .andIfGiven("e.result = ANY (:results)", "results", Results.wanted(results))
                .andIfGiven("coalesce(i.cloned, false) = :cloned", "cloned", Parameters.flag("cloned", cloned))
                .andIfGiven(
                        "e.no IN (SELECT endpoint_no FROM latest_verdict WHERE :rule = ANY (failed_rules))",
                        "rule",
                        StoredText.encodeOrNull(Parameters.given(rule)));
        Boolean silent = Parameters.flag("stale", stale);
        if (silent != null) {
            where.and(Roster.LAST_SEEN + (silent ? " < " : " >= ") + Roster.staleBefore("staleBefore"))
                    .bind("staleBefore", staleBefore);
        }
        for (int i = 0; i < labels.size(); i++) {
            if (!labels.get(i).isEmpty()) {
                hasLabel(where, labels.get(i), i);
            }
        }
        if (Parameters.given(software) != null) {
            where.and("e.no IN (SELECT unnest(:holders::integer[]))")
                    .bind("holders", Holders.of(sql, software, version));
        } else if (Parameters.given(version) != null) {
            throw Problem.badField("version", "needs `software`");
        }
        return where;
    }

    private static void hasLabel(Where where, String label, int index) {
        int equals = label.indexOf('=');
        if (label.indexOf(0) >= 0 || equals == 0) {
            throw Problem.badField("label", "must be KEY or KEY=VALUE");
        }
        String key = "labelKey" + index;
        String value = "labelValue" + index;
        if (equals < 0) {
            where.and("p.labels ->> :" + key + " IS NOT NULL").bind(key, label);
        } else {
            where.and("p.labels ->> :" + key + " = :" + value)
                    .bind(key, label.substring(0, equals))
                    .bind(value, label.substring(equals + 1));
        }
    }
}
