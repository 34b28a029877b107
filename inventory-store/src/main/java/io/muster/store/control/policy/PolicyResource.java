package io.muster.store.control.policy;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.PolicyFiles;
import io.muster.core.internal.policy.PolicyWriter;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/policy")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Policy")
public class PolicyResource {
    static final String YAML = "application/yaml";
    static final String BODY = "A policy in YAML or JSON, with any Content-Type.";
    static final String MISTAKES = "`errors` lists each mistake's `line`, `key`, `message` and `suggestion`.";

    private static final String IF_MATCH = "The version that the change is based on, as the ETag gave it.";

    private final Database database;
    private final Policies policies;
    private final DraftWarnings warnings;
    private final SecurityIdentity caller;
    private final AuditNote note;

    PolicyResource(
            Database database, Policies policies, DraftWarnings warnings, SecurityIdentity caller, AuditNote note) {
        this.database = database;
        this.policies = policies;
        this.warnings = warnings;
        this.caller = caller;
        this.note = note;
    }

    @GET
    @Produces(MediaType.WILDCARD)
    @Operation(summary = "The policy in force: as JSON with its defaults and version, or as YAML as it was written")
    @APIResponse(
            responseCode = "200",
            description = "The ETag is the version.",
            content = {
                @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(type = SchemaType.OBJECT)),
                @Content(mediaType = YAML, schema = @Schema(type = SchemaType.STRING))
            })
    public Response currentPolicy(@Context HttpHeaders request) {
        Response.ResponseBuilder response = database.read(sql -> {
            boolean asText = prefersText(request);
            ActivePolicy current = asText ? policies.current(sql) : policies.requireReadable(sql);
            Response.ResponseBuilder body = asText
                    ? Response.ok(Policies.text(sql, current.version()), YAML + ";charset=UTF-8")
                    : Response.ok(PolicyWriter.json(current), MediaType.APPLICATION_JSON);
            return body.tag(tag(current.version()));
        });
        return response.header(HttpHeaders.VARY, HttpHeaders.ACCEPT).build();
    }

    @PUT
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Put a policy in force, and have every stored endpoint judged again")
    @RequestBody(description = BODY, content = @Content(mediaType = YAML, schema = @Schema(type = SchemaType.STRING)))
    @APIResponse(responseCode = "200", description = "The new version.")
    @APIResponse(responseCode = "400", description = MISTAKES)
    @APIResponse(responseCode = "412", description = "If-Match names another version than `currentVersion`.")
    @APIResponse(responseCode = "413", description = "It is larger than 1 MiB.")
    public RestResponse<PolicyInfo> setPolicy(
            @HeaderParam(HttpHeaders.IF_MATCH) @Parameter(description = IF_MATCH) @Nullable String ifMatch,
            InputStream body)
            throws IOException {
        return set(Draft.of(body), ifMatch, null);
    }

    @GET
    @Path("/versions")
    @Operation(summary = "Every version that was set, newest first")
    public Page<PolicyInfo> policyVersions(@BeanParam Paging paging) {
        long before = Objects.requireNonNullElse(paging.afterNumber(), Long.MAX_VALUE);
        return paging.page(database.read(sql -> Policies.before(sql, before, paging.limit() + 1)), PolicyInfo::version);
    }

    @GET
    @Path("/versions/{version}")
    @Operation(summary = "One version, with its text")
    public PolicyInfo policyVersion(
            @PathParam("version") @Parameter(description = "A number, or `current`.") String version) {
        return database.read(sql ->
                Policies.require(sql, version.equals("current") ? Policies.currentVersion(sql) : number(version)));
    }

    @POST
    @Path("/versions/{version}/restore")
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Put an earlier version's text in force again, as a new version")
    public RestResponse<PolicyInfo> restorePolicy(
            @PathParam("version") String version,
            @HeaderParam(HttpHeaders.IF_MATCH) @Parameter(description = IF_MATCH) @Nullable String ifMatch) {
        long earlier = number(version);
        String text = database.read(sql -> Policies.text(sql, earlier));
        return set(Draft.of(text), ifMatch, earlier);
    }

    @GET
    @Path("/schema")
    @Operation(summary = "The policy's JSON Schema. It is also at /policy.schema.json, where it needs no token")
    public String policySchema() {
        return PolicyFiles.SCHEMA;
    }

    private RestResponse<PolicyInfo> set(Draft draft, @Nullable String ifMatch, @Nullable Long restoredFrom) {
        List<String> found = warnings.of(draft.policy());
        PolicyInfo set = policies.set(draft, caller.getPrincipal().getName(), new IfMatch(ifMatch), restoredFrom);
        note.set("version " + set.version());
        return RestResponse.ResponseBuilder.ok(set.withWarnings(found))
                .tag(tag(set.version()))
                .build();
    }

    private static boolean prefersText(HttpHeaders request) {
        return request.getAcceptableMediaTypes().stream()
                .map(MediaType::getSubtype)
                .filter(subtype -> subtype.endsWith("yaml") || subtype.endsWith("json"))
                .findFirst()
                .filter(subtype -> subtype.endsWith("yaml"))
                .isPresent();
    }

    private static long number(String version) {
        if (!version.matches("\\d{1,18}")) {
            throw Problem.badField("version", "must be a whole number");
        }
        return Long.parseLong(version);
    }

    private static EntityTag tag(long version) {
        return new EntityTag(Long.toString(version));
    }

    /** Editors fetch a schema without a token. It is the same in every installation. */
    @Path("/policy.schema.json")
    public static class PublicSchema {
        @GET
        @PermitAll
        @Produces(MediaType.APPLICATION_JSON)
        @Operation(hidden = true)
        public String schema() {
            return PolicyFiles.SCHEMA;
        }
    }
}
