package io.muster.store.query.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.store.ingest.inventory.History;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.database.Database;
import io.muster.store.support.http.Downloads;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Exports")
public class SbomResource {
    private final Database database;
    private final History history;

    SbomResource(Database database, History history) {
        this.database = database;
        this.history = history;
    }

    @GET
    @Path("/endpoints/{id}/sbom")
    @Produces({Sbom.MEDIA_TYPE, MediaType.APPLICATION_JSON})
    @Operation(summary = "An endpoint's software as a bill of materials")
    @APIResponse(responseCode = "200", description = "CycloneDX 1.6")
    public Response sbom(
            @PathParam("id") String id,
            @QueryParam("at") @Parameter(description = "A time of receipt, in RFC 3339.") @Nullable String at) {
        Instant time = Parameters.time("at", at);
        // An empty bill would say that nothing is installed, which is not known.
        ObjectNode bom = database.read(sql -> {
                    int endpoint = Roster.require(sql, id);
                    return history.at(sql, endpoint, time)
                            .map(inventory -> Sbom.of(id, inventory, History.platform(sql, endpoint, inventory)));
                })
                .orElseThrow(() -> Problem.notFound(
                        "'" + id + (time == null ? "' has reported no inventory." : "' had no inventory by then.")));
        return Downloads.of(bom, id + ".cdx.json").build();
    }
}
