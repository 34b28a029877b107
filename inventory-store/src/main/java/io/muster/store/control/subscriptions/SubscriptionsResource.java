package io.muster.store.control.subscriptions;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.OPERATOR)
@Tag(name = "Subscriptions")
public class SubscriptionsResource {
    private final Subscriptions subscriptions;
    private final SecurityIdentity caller;

    public record Replay(
            @Schema(required = true, format = "date-time") @Nullable
            String from) {}

    SubscriptionsResource(Subscriptions subscriptions, SecurityIdentity caller) {
        this.subscriptions = subscriptions;
        this.caller = caller;
    }

    @POST
    @Path("/subscriptions")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(summary = "Give a subscriber a topic of its own, and a webhook if it wants one")
    @APIResponse(
            responseCode = "201",
            description = "In effect.",
            content = @Content(schema = @Schema(implementation = SubscriptionView.class)))
    @APIResponse(
            responseCode = "202",
            description = "Stored. It takes effect when the subscription service is back.",
            content = @Content(schema = @Schema(implementation = SubscriptionView.class)))
    public Response create(@Nullable SubscriptionRequest request) {
        if (request == null) {
            throw Problem.badField("name", "is missing");
        }
        SubscriptionView created =
                subscriptions.create(request, caller.getPrincipal().getName());
        return Response.status(created.state().equals("active") ? Response.Status.CREATED : Response.Status.ACCEPTED)
                .header(HttpHeaders.LOCATION, "/api/v1/subscriptions/" + created.name())
                .header(HttpHeaders.CACHE_CONTROL, "no-store")
                .entity(created)
                .build();
    }

    @GET
    @Path("/subscriptions")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "The subscriptions, by name")
    public Page<SubscriptionView> list(@BeanParam Paging paging) {
        return subscriptions.page(paging);
    }

    @GET
    @Path("/subscriptions/{name}")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "A subscription, with its webhook's lag and last error")
    public SubscriptionView get(@PathParam("name") String name) {
        return subscriptions.find(name);
    }

    @POST
    @Path("/subscriptions/{name}/replay")
    @Consumes(MediaType.APPLICATION_JSON)
    @Operation(summary = "Send a webhook its events again, from a time")
    public SubscriptionView replay(@PathParam("name") String name, @Nullable Replay replay) {
        Instant from = replay == null ? null : Parameters.time("from", replay.from());
        if (from == null) {
            throw Problem.badField("from", "is missing");
        }
        return subscriptions.replay(name, from);
    }

    @DELETE
    @Path("/subscriptions/{name}")
    @Operation(summary = "Delete a subscription and its topic")
    @APIResponse(responseCode = "204", description = "Both are gone.")
    @APIResponse(responseCode = "202", description = "Both go when the subscription service is back.")
    public Response delete(@PathParam("name") String name) {
        return (subscriptions.delete(name) ? Response.noContent() : Response.accepted()).build();
    }
}
