package io.muster.store.inventory;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.Codec;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.store.database.Database;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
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
