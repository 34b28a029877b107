package io.muster.store.control.endpoints;

import io.muster.runtime.internal.http.Roles;
import io.muster.store.control.enrollments.Labels;
import io.muster.store.control.enrollments.Names;
import io.muster.store.control.enrollments.SpellingWarnings;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Parameters;
import io.muster.store.support.outbox.Outbox;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Endpoints")
public class LabelsResource {
    private final Database database;
    private final Labels labels;
    private final SpellingWarnings spelling;
    private final Outbox outbox;
    private final AuditNote note;

    /** What is allowed but probably not meant. */
    public record EndpointWarnings(List<String> warnings) {}

    LabelsResource(Database database, Labels labels, SpellingWarnings spelling, Outbox outbox, AuditNote note) {
        this.database = database;
        this.labels = labels;
        this.spelling = spelling;
        this.outbox = outbox;
        this.note = note;
    }

    @GET
    @Path("/endpoints/{id}/labels")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "An endpoint's labels")
    public Map<String, String> labels(@PathParam("id") String id) {
        String key = StoredText.key(id);
        return database.read(sql -> {
            Names.requireKnown(sql, key);
            return Labels.read(sql, key);
        });
    }

    @GET
    @Path("/endpoints/{id}/warnings")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "Where an endpoint's name or labels differ only by letter case from others or from the policy")
    public EndpointWarnings warnings(@PathParam("id") String id) {
        String key = StoredText.key(id);
        return database.read(sql -> {
            Names.requireKnown(sql, key);
            return new EndpointWarnings(spelling.of(sql, key));
        });
    }

    @PUT
    @Path("/endpoints/{id}/labels")
    @Consumes(MediaType.APPLICATION_JSON)
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Replace an endpoint's labels")
    public Map<String, String> replaceLabels(@PathParam("id") String id, @Nullable Map<String, @Nullable String> body) {
        return change(id, before -> Labels.merge(Map.of(), Parameters.body(body)));
    }

    @PATCH
    @Path("/endpoints/{id}/labels")
    @Consumes({MediaType.APPLICATION_JSON, "application/merge-patch+json"})
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Set some labels, and remove those that are given as null")
    public Map<String, String> patchLabels(@PathParam("id") String id, @Nullable Map<String, @Nullable String> body) {
        return change(id, before -> Labels.merge(before, Parameters.body(body)));
    }

    private Map<String, String> change(String id, UnaryOperator<Map<String, String>> edit) {
        String key = StoredText.key(id);
        Map<String, String> after = database.write(sql -> {
            Names.lock(sql, key);
            Names.requireKnown(sql, key);
            Map<String, String> edited = edit.apply(Labels.read(sql, key));
            labels.set(sql, key, edited);
            spelling.log(sql, key);
            return edited;
        });
        note.set("labels " + after);
        outbox.flush();
        return after;
    }
}
