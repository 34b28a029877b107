package io.muster.store.support.audit;

import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.quarkus.runtime.BlockingOperationControl;
import io.quarkus.security.identity.SecurityIdentity;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.container.ResourceInfo;
import java.util.Set;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/**
 * Records each request to the store that may change something. The entry is written before the route runs and
 * completed after it, so no crash leaves a change without one.
 */
public class AuditFilter {
    private static final Logger LOG = Logger.getLogger(AuditFilter.class);
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");
    private static final String ENTRY = AuditFilter.class.getName();

    /** The gateway's routes may share this process, and are not audited. */
    private static final String STORE_PACKAGES = "io.muster.store.";

    private final Database database;
    private final SecurityIdentity caller;
    private final AuditNote note;

    AuditFilter(Database database, SecurityIdentity caller, AuditNote note) {
        this.database = database;
        this.caller = caller;
        this.note = note;
    }

    @ServerRequestFilter
    public Uni<Void> begin(ContainerRequestContext request, ResourceInfo route, RoutingContext http) {
        if (SAFE_METHODS.contains(request.getMethod())
                || !route.getResourceClass().getName().startsWith(STORE_PACKAGES)
                || route.getResourceMethod().isAnnotationPresent(ChangesNothing.class)
                || caller.isAnonymous()) {
            return Uni.createFrom().voidItem();
        }
        AuditLog.Attempt attempt = attempt(http);
        return write(sql -> http.put(ENTRY, AuditLog.begin(sql, attempt)));
    }

    @ServerResponseFilter
    public Uni<Void> end(ContainerResponseContext response, RoutingContext http) {
        Long entry = http.get(ENTRY);
        int status = response.getStatus();
        Uni<Void> written;
        if (entry != null) {
            String detail = note.detail() != null ? note.detail() : response.getHeaderString("Location");
            written = write(sql -> AuditLog.end(sql, entry, status, detail));
        } else if (status == 403
                && !SAFE_METHODS.contains(http.request().method().name())
                && !caller.isAnonymous()) {
            // Roles are checked before any filter runs.
            AuditLog.Attempt attempt = attempt(http);
            written = write(sql -> AuditLog.end(sql, AuditLog.begin(sql, attempt), status, null));
        } else {
            return Uni.createFrom().voidItem();
        }
        // The change is made, so its answer goes out all the same.
        return written.onFailure()
                .invoke(failure -> LOG.warnf("Audit entry not completed: status=%d cause=%s", status, failure))
                .onFailure()
                .recoverWithNull();
    }

    private AuditLog.Attempt attempt(RoutingContext http) {
        return new AuditLog.Attempt(
                caller.getPrincipal().getName(),
                http.request().method().name(),
                http.normalizedPath(),
                http.request().remoteAddress().hostAddress());
    }

    private Uni<Void> write(Consumer<Sql> work) {
        Uni<Void> write = Uni.createFrom().voidItem().invoke(() -> database.run(work));
        return BlockingOperationControl.isBlockingAllowed()
                ? write
                : write.runSubscriptionOn(Infrastructure.getDefaultWorkerPool());
    }
}
