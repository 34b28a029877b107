package io.muster.store.query.endpoints;

import io.muster.runtime.internal.http.Roles;
import io.muster.store.support.database.Database;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Endpoints")
public class EndpointsResource {
    private final Database database;
    private final Endpoints endpoints;

    EndpointsResource(Database database, Endpoints endpoints) {
        this.database = database;
        this.endpoints = endpoints;
    }

    @GET
    @Path("/endpoints")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "The endpoints that have been assessed, by ID")
    public Page<EndpointView> endpoints(@BeanParam EndpointFilter filter, @BeanParam Paging paging) {
        return paging.page(
                database.read(sql -> endpoints.list(sql, filter, paging.after(), paging.limit() + 1)),
                EndpointView::id);
    }

    @GET
    @Path("/endpoints/{id}")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "An endpoint, with each validator's latest verdict")
    public EndpointView endpoint(@PathParam("id") String id) {
        return database.read(sql -> endpoints.require(sql, id));
    }
}
