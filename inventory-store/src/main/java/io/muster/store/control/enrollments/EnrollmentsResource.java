package io.muster.store.control.enrollments;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import io.muster.store.support.outbox.Outbox;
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
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@Tag(name = "Enrollments")
public class EnrollmentsResource {
    private final Database database;
    private final Enrollments enrollments;
    private final Labels labels;
    private final SpellingWarnings spelling;
    private final Outbox outbox;
    private final SecurityIdentity caller;
    private final AuditNote note;

    public record NewEnrollment(
            @Schema(required = true) @Nullable String endpoint,
            @Nullable Map<String, @Nullable String> labels,
            @Nullable Boolean replace) {}

    /** A name with its standing. {@code createdBy} is null for that of a client certificate, listed to be revoked. */
    public record Enrollment(
            String id,
            String endpoint,
            Instant createdAt,
            @Nullable String createdBy,
            @Nullable Instant revokedAt,
            @Nullable Instant lastSeen,
            Map<String, String> labels) {}

    EnrollmentsResource(
            Database database,
            Enrollments enrollments,
            Labels labels,
            SpellingWarnings spelling,
            Outbox outbox,
            SecurityIdentity caller,
            AuditNote note) {
        this.database = database;
        this.enrollments = enrollments;
        this.labels = labels;
        this.spelling = spelling;
        this.outbox = outbox;
        this.caller = caller;
        this.note = note;
    }

    @POST
    @Path("/enrollments")
    @Consumes(MediaType.APPLICATION_JSON)
    @RolesAllowed(Roles.OPERATOR)
    @ResponseStatus(201)
    @Operation(summary = "Enroll an endpoint", description = "The password is shown once.")
    public Enrollments.Login enroll(@Nullable NewEnrollment body) {
        NewEnrollment request = Parameters.body(body);
        String name = Names.checked(request.endpoint());
        boolean replace = Boolean.TRUE.equals(request.replace());
        note.set("endpoint " + name + (replace ? ", replacing its password" : ""));
        String password = Secrets.generate();
        Enrollments.Login login = database.write(sql -> {
            Names.lock(sql, name);
            if (!replace && EnrollmentTable.isLive(sql, name)) {
                throw Problem.conflict(
                        "'" + name + "' is already enrolled. Send \"replace\": true to give it a new password.");
            }
            if (request.labels() != null) {
                labels.set(sql, name, Labels.merge(Map.of(), request.labels()));
            }
            enrollments.enroll(
                    sql, name, Secrets.hash(password), caller.getPrincipal().getName());
            return enrollments.login(sql, name, password, spelling.of(sql, name));
        });
        // An error now would lose the password, which works once the broker is back.
        outbox.tryFlush();
        return login;
    }

    @GET
    @Path("/enrollments")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "The enrolled and the revoked names")
    public Page<Enrollment> enrollments(
            @QueryParam("q") @Parameter(description = "Part of a name, or a glob.") @Nullable String q,
            @QueryParam("revoked") @Parameter(description = "`true` or `false`.") @Nullable String revoked,
            @BeanParam Paging paging) {
        Boolean isRevoked = Parameters.flag("revoked", revoked);
        return paging.page(
                database.read(sql -> EnrollmentTable.list(sql, q, isRevoked, paging.after(), paging.limit() + 1)),
                Enrollment::id);
    }

    @GET
    @Path("/enrollments/{id}")
    @RolesAllowed(Roles.VIEWER)
    @Operation(summary = "One enrollment")
    public Enrollment enrollment(@PathParam("id") String id) {
        return database.read(sql -> EnrollmentTable.find(sql, StoredText.key(id)))
                .orElseThrow(() -> notEnrolled(id));
    }

    @DELETE
    @Path("/enrollments/{id}")
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Revoke a name, for passwords and certificates alike, and close its connections")
    public void revokeEnrollment(@PathParam("id") String id) {
        String name = StoredText.key(id);
        database.run(sql -> {
            Names.lock(sql, name);
            if (Names.isClaimed(name) || !Names.isUsed(sql, name)) {
                throw notEnrolled(id);
            }
            enrollments.revoke(sql, name);
        });
        outbox.flush();
    }

    private static Problem notEnrolled(String id) {
        return Problem.notFound("'" + id + "' is not enrolled.");
    }
}
