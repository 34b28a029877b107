package io.muster.store.support.audit;

import io.muster.runtime.internal.http.Roles;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Row;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.OPERATOR)
@Tag(name = "Security")
public class AuditResource {
    private final Database database;

    /** One request. Its {@code status} is null while it runs, or if the store stopped during it. */
    public record AuditEntry(
            long id,
            Instant time,
            String actor,
            String method,
            String path,
            @Nullable Integer status,
            @Nullable String detail,
            @Nullable String address) {}

    AuditResource(Database database) {
        this.database = database;
    }

    @GET
    @Path("/audit")
    @Operation(summary = "Who changed what, newest first")
    public Page<AuditEntry> audit(
            @QueryParam("actor") @Parameter(description = "The name of a token.") @Nullable String actor,
            @QueryParam("q") @Parameter(description = "Part of the path or the detail.") @Nullable String q,
            @QueryParam("since") @Parameter(description = "In RFC 3339.") @Nullable String since,
            @BeanParam Paging paging) {
        String name = Parameters.given(actor);
        Where where = new Where()
                .andIfGiven("actor = :actor", "actor", name == null ? null : StoredText.key(name))
                .andIfGiven("concat_ws(' ', path, detail) ILIKE :search", "search", StoredText.likeSearch(q))
                .andIfGiven("time >= :since", "since", Parameters.time("since", since))
                .andIfGiven("seq < :before", "before", paging.afterNumber());
        return paging.page(
                database.read(
                        sql -> sql.statement("SELECT * FROM audit" + where.clause() + "ORDER BY seq DESC LIMIT :limit")
                                .bind(where)
                                .bind("limit", paging.limit() + 1)
                                .list(AuditResource::read)),
                AuditEntry::id);
    }

    private static AuditEntry read(Row row) {
        return new AuditEntry(
                row.number("seq"),
                row.time("time"),
                row.text("actor"),
                row.text("method"),
                StoredText.decode(row.text("path")),
                row.integerOrNull("status"),
                StoredText.decodeOrNull(row.textOrNull("detail")),
                row.textOrNull("address"));
    }
}
