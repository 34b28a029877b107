package io.muster.store.control.endpoints;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.control.enrollments.Names;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.outbox.Outbox;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Endpoints")
public class EndpointActionsResource {
    private static final int MAX_TARGETS = 1000;
    /** The length field of a Software Identifier has 16 bits (RFC 8412 section 5.6). */
    private static final int MAX_TARGET_BYTES = 65_535;

    private final Database database;
    private final Deletion deletion;
    private final Outbox outbox;
    private final AuditNote note;

    /** The software identifiers to ask for. None asks for the whole inventory. */
    public record InventoryRequest(@Nullable List<@Nullable String> targets) {}

    EndpointActionsResource(Database database, Deletion deletion, Outbox outbox, AuditNote note) {
        this.database = database;
        this.deletion = deletion;
        this.outbox = outbox;
        this.note = note;
    }

    @DELETE
    @Path("/endpoints/{id}")
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Forget an endpoint in every service, and revoke its name")
    public void deleteEndpoint(@PathParam("id") String id) {
        database.run(sql -> deletion.delete(sql, StoredText.key(id)));
        outbox.flush();
    }

    @POST
    @Path("/endpoints/{id}/refresh")
    @Consumes(MediaType.APPLICATION_JSON)
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Ask a connected endpoint for a fresh or a targeted inventory")
    @APIResponse(responseCode = "202", description = "The endpoint is asked if it is connected")
    public Response refresh(
            @PathParam("id") String id, @RequestBody(required = false) @Nullable InventoryRequest body) {
        List<String> targets = targets(body);
        database.run(sql -> {
            Roster.require(sql, id);
            if (Names.isClaimed(id)) {
                throw Problem.conflict("'" + id + "' only sends Statements of Health; it has no connection to ask on.");
            }
            outbox.add(sql, ServiceTopics.PROMPTS, id, new Prompt(id, PromptKind.INVENTORY, targets));
        });
        note.set(targets.isEmpty() ? "the whole inventory" : "targets: " + targets.size());
        outbox.flush();
        return Response.accepted().build();
    }

    private static List<String> targets(@Nullable InventoryRequest body) {
        if (body == null || body.targets() == null) {
            return List.of();
        }
        if (body.targets().size() > MAX_TARGETS) {
            throw Problem.badField("targets", "at most " + MAX_TARGETS + "; leave them out to ask for everything");
        }
        List<String> targets = new ArrayList<>();
        for (String target : body.targets()) {
            if (target == null
                    || target.isEmpty()
                    || target.getBytes(StandardCharsets.UTF_8).length > MAX_TARGET_BYTES) {
                throw Problem.badField("targets", "each must be a software identifier of 1 to 65,535 bytes");
            }
            targets.add(target);
        }
        return targets.stream().distinct().toList();
    }
}
