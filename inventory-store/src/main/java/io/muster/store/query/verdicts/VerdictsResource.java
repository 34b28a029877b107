package io.muster.store.query.verdicts;

import io.muster.runtime.internal.http.Roles;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.verdicts.VerdictSequence;
import io.muster.store.ingest.verdicts.VerdictView;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.Where;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Verdicts")
public class VerdictsResource {
    private static final int MAX_TAIL = 1_000_000;

    private final Database database;

    private record Numbered(long seq, VerdictView verdict) {}

    VerdictsResource(Database database) {
        this.database = database;
    }

    @GET
    @Path("/endpoints/{id}/verdicts")
    @Operation(summary = "An endpoint's verdicts, newest first")
    public Page<VerdictView> verdictsOf(
            @PathParam("id") String id, @BeanParam VerdictFilter filter, @BeanParam Paging paging) {
        return database.read(sql -> newestFirst(
                sql,
                filter.where(null).and("v.endpoint_no = :number").bind("number", Roster.require(sql, id)),
                paging));
    }

    @GET
    @Path("/verdicts")
    @Operation(summary = "The fleet's verdicts, newest first")
    public Page<VerdictView> verdicts(
            @QueryParam("endpoint") @Nullable String endpoint,
            @BeanParam VerdictFilter filter,
            @BeanParam Paging paging) {
        return database.read(sql -> newestFirst(sql, filter.where(endpoint), paging));
    }

    @GET
    @Path("/verdicts/feed")
    @Operation(
            summary = "Verdicts as they are stored, oldest first",
            description = "`next` is never null: poll with it.")
    public Page<VerdictView> verdictFeed(
            @QueryParam("endpoint") @Nullable String endpoint,
            @QueryParam("tail") @Parameter(description = "How many past verdicts to start with.") @Nullable String tail,
            @BeanParam VerdictFilter filter,
            @BeanParam Paging paging) {
        int past = Parameters.integer("tail", tail, 0, MAX_TAIL, 0);
        Long cursor = paging.afterNumber();
        Where where = filter.where(endpoint);
        // Before the read begins, so that it sees every verdict up to this number.
        long settled = database.write(VerdictSequence::settled);
        where.and("v.seq <= :settled").bind("settled", settled);
        return database.read(sql -> {
            long after = cursor != null
                    ? cursor
                    : sql.statement("SELECT seq FROM verdict v" + where.clause()
                                    + "ORDER BY seq DESC OFFSET :past LIMIT 1")
                            .bind(where)
                            .bind("past", past)
                            .count();
            List<Numbered> rows = read(sql, where.and("v.seq > :after").bind("after", after), "ASC", paging.limit());
            // Past all that the filter left out, so that the next poll does not read it again.
            long reached =
                    rows.size() == paging.limit() ? rows.get(rows.size() - 1).seq() : Math.max(after, settled);
            return new Page<>(rows, Paging.cursor(reached)).map(Numbered::verdict);
        });
    }

    private static Page<VerdictView> newestFirst(Sql sql, Where where, Paging paging) {
        where.andIfGiven("v.seq < :before", "before", paging.afterNumber());
        return paging.page(read(sql, where, "DESC", paging.limit() + 1), Numbered::seq)
                .map(Numbered::verdict);
    }

    private static List<Numbered> read(Sql sql, Where where, String direction, int limit) {
        return sql.statement("SELECT " + VerdictView.COLUMNS + " FROM verdict v" + VerdictView.JOINS + where.clause()
                        + "ORDER BY v.seq " + direction + " LIMIT :limit")
                .bind(where)
                .bind("limit", limit)
                .list(row -> new Numbered(row.number("seq"), VerdictView.read(row)));
    }
}
