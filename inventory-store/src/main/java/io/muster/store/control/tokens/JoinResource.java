package io.muster.store.control.tokens;

import io.muster.core.internal.policy.Glob;
import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.runtime.internal.http.Secrets;
import io.muster.runtime.internal.http.Tokens;
import io.muster.store.control.enrollments.EnrollmentTable;
import io.muster.store.control.enrollments.Enrollments;
import io.muster.store.control.enrollments.Labels;
import io.muster.store.control.enrollments.Names;
import io.muster.store.control.enrollments.SpellingWarnings;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.http.Parameters;
import io.muster.store.support.outbox.Outbox;
import io.quarkus.security.identity.SecurityIdentity;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Locale;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.JOIN)
@Tag(name = "Enrollments")
public class JoinResource {
    private final Database database;
    private final Enrollments enrollments;
    private final Labels labels;
    private final SpellingWarnings spelling;
    private final Outbox outbox;
    private final SecurityIdentity caller;
    private final AuditNote note;

    /** With the hash of a random password that it has saved, an agent loses nothing when the answer is lost. */
    public record Claim(
            @Schema(required = true) @Nullable String endpoint,
            @Nullable String passwordHash) {}

    JoinResource(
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
    @Path("/join")
    @Consumes(MediaType.APPLICATION_JSON)
    @ResponseStatus(201)
    @Operation(summary = "Claim an unused name", description = "The bearer token is a join token.")
    public Enrollments.Login join(@Nullable Claim body) {
        Claim claim = Parameters.body(body);
        String name = Names.checked(claim.endpoint());
        note.set("endpoint " + name);
        String chosen = claim.passwordHash();
        if (chosen != null && !chosen.matches("\\p{XDigit}{64}")) {
            throw Problem.badField("passwordHash", "must be a SHA-256 as 64 hex digits");
        }
        String password = Secrets.generate();
        String hash = chosen == null ? Secrets.hash(password) : chosen.toLowerCase(Locale.ROOT);
        Enrollments.Login login = database.write(sql -> {
            JoinToken token = lockToken(sql);
            Names.lock(sql, name);
            if (!EnrollmentTable.hasPassword(sql, name, hash)) {
                admit(sql, token, name, hash);
            }
            return enrollments.login(sql, name, chosen == null ? password : null, List.of());
        });
        outbox.tryFlush();
        return login;
    }

    /** The database decides, since this replica may not yet have heard of a revocation. */
    private JoinToken lockToken(Sql sql) {
        String hash = caller.getAttribute(Tokens.HASH);
        return TokenTable.lockJoinToken(sql, hash)
                .orElseThrow(() -> new Problem(403, "This join token has been revoked."));
    }

    private void admit(Sql sql, JoinToken token, String name, String hash) {
        if (!Glob.of(token.endpoints()).matches(name)) {
            throw new Problem(403, "This join token is for names that match '" + token.endpoints() + "'.");
        }
        if (token.maxUses() != null && token.uses() >= token.maxUses()) {
            throw new Problem(403, "This join token is used up. Ask an operator for another.");
        }
        if (Names.isUsed(sql, name)) {
            throw Problem.conflict(
                    "The name '" + name + "' has been used. Choose another, or have an operator enroll it.");
        }
        TokenTable.countUse(sql, token.name());
        labels.set(sql, name, token.labels());
        enrollments.enroll(sql, name, hash, token.name());
        spelling.log(sql, name);
    }
}
