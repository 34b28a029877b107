package io.muster.store.control.rejudging;

import io.muster.runtime.internal.http.Roles;
import io.muster.store.control.policy.Policies;
import io.muster.store.support.database.Database;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/policy/status")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Policy")
public class RejudgingResource {
    /** The version in force, and how many stored endpoints are still to be judged again. */
    public record PolicyStatus(long version, long awaitingVerdict) {}

    private final Database database;

    RejudgingResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(summary = "How many stored endpoints are still to be judged again")
    public PolicyStatus policyStatus() {
        return database.read(sql -> {
            long version = Policies.currentVersion(sql);
            boolean inBacklog = Progress.read(sql).policyVersion() == version;
            return new PolicyStatus(
                    version,
                    inBacklog
                            ? Backlog.endpoints(sql)
                            : sql.statement("SELECT count(*) FROM endpoint").count());
        });
    }
}
