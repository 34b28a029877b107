package io.muster.store.query.software;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.Codec;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.store.ingest.inventory.Inventories;
import io.muster.store.support.audit.ChangesNothing;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.StoredText;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** What a validator reads to judge an event without asking the endpoint for everything again. */
@Path("/internal/v1/inventories")
@RolesAllowed(Roles.SERVICE)
public class InventoryCopyResource {
    private static final Codec<InventoryCopy> CODEC = Codec.of(InventoryCopy.class);

    private final Database database;
    private final Inventories inventories;

    InventoryCopyResource(Database database, Inventories inventories) {
        this.database = database;
        this.inventories = inventories;
    }

    /** Those of these endpoints that have one. While a fleet joins, it spares a request for each of the others. */
    @POST
    @Consumes(MediaType.APPLICATION_JSON)
    @Produces(MediaType.APPLICATION_JSON)
    @ChangesNothing
    @Operation(hidden = true)
    public List<String> stored(List<String> ids) {
        Set<String> found = Set.copyOf(database.read(sql -> sql.statement("""
                SELECT id FROM endpoint e JOIN inventory i ON i.endpoint_no = e.no
                WHERE id = ANY (:ids)
                """)
                .bind("ids", new Columns<>(ids).texts(StoredText::key))
                .list(row -> row.text("id"))));
        return ids.stream().filter(id -> found.contains(StoredText.key(id))).toList();
    }

    @GET
    @Path("/{id}")
    @Operation(hidden = true)
    public Response copy(@PathParam("id") String id) {
        InventoryCopy copy = database.read(sql -> inventories.copy(sql, id))
                .orElseThrow(() -> Problem.notFound("No inventory of '" + id + "' is stored."));
        return Response.ok(CODEC.encode(copy), MediaType.APPLICATION_OCTET_STREAM)
                .build();
    }
}
