package io.muster.store.query.overview;

import io.muster.runtime.internal.http.Roles;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Endpoints")
public class OverviewResource {
    private static final int RULES_SHOWN = 20;

    private final Database database;
    private final StoreSettings settings;

    public record Overview(
            int endpoints,
            int stale,
            int cloned,
            ResultCounts results,
            List<FailedRule> failedRules,
            List<Trend.TrendPoint> trend) {}

    public record FailedRule(String rule, int endpoints) {}

    OverviewResource(Database database, StoreSettings settings) {
        this.database = database;
        this.settings = settings;
    }

    @GET
    @Path("/overview")
    @Operation(summary = "The fleet by result, its trend, and the rules that it fails most")
    public Overview overview(
            @QueryParam("window") @Parameter(description = "How far back the trend goes. The default is P1D.") @Nullable
                    String window) {
        Duration span = Parameters.duration("window", window, Duration.ofDays(400), Duration.ofDays(1));
        return database.read(sql -> {
            List<FailedRule> rules = failedRules(sql);
            List<Trend.TrendPoint> trend = Trend.read(sql, span);
            return sql.statement(
                            """
                            SELECT %s, count(*) AS endpoints, count(*) FILTER (WHERE i.cloned) AS cloned,
                                count(*) FILTER (WHERE %s < %s) AS stale
                            FROM endpoint e LEFT JOIN inventory i ON i.endpoint_no = e.no
                                LEFT JOIN freshness f ON f.endpoint_no = e.no
                            """.formatted(ResultCounts.COLUMNS, Roster.LAST_SEEN, Roster.staleBefore("staleBefore")))
                    .bind("staleBefore", settings.staleBefore())
                    .first(row -> overview(row, rules, trend))
                    .orElseThrow();
        });
    }

    private static Overview overview(Row counts, List<FailedRule> rules, List<Trend.TrendPoint> past) {
        ResultCounts results = ResultCounts.read(counts);
        Trend.TrendPoint now = new Trend.TrendPoint(Instant.now().truncatedTo(ChronoUnit.MILLIS), results);
        return new Overview(
                counts.integer("endpoints"),
                counts.integer("stale"),
                counts.integer("cloned"),
                results,
                rules,
                Stream.concat(past.stream(), Stream.of(now)).toList());
    }

    private static List<FailedRule> failedRules(Sql sql) {
        return sql.statement("""
                SELECT rule, count(DISTINCT endpoint_no) AS endpoints FROM latest_verdict, unnest(failed_rules) AS rule
                GROUP BY rule ORDER BY endpoints DESC, rule LIMIT :limit
                """)
                .bind("limit", RULES_SHOWN)
                .list(row -> new FailedRule(StoredText.decode(row.text("rule")), row.integer("endpoints")));
    }
}
