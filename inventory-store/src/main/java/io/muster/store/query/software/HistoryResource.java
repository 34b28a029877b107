package io.muster.store.query.software;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.inventory.ChangeItem;
import io.muster.store.ingest.inventory.ChangeLog;
import io.muster.store.ingest.inventory.History;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "History")
public class HistoryResource {
    private final Database database;
    private final History history;
    private final ChangeLog changeLog;

    HistoryResource(Database database, History history, ChangeLog changeLog) {
        this.database = database;
        this.history = history;
        this.changeLog = changeLog;
    }

    @GET
    @Path("/endpoints/{id}/software")
    @Operation(summary = "An endpoint's software, now or at a past time, by name")
    public Page<SoftwareItem> software(
            @PathParam("id") String id,
            @QueryParam("at") @Parameter(description = "A time of receipt, in RFC 3339.") @Nullable String at,
            @QueryParam("q") @Parameter(description = "Part of a name, or a glob.") @Nullable String q,
            @BeanParam Paging paging) {
        // The cursor holds the time of the first page, so that a change in between neither skips nor repeats an item.
        long[] cursor = paging.afterNumbers(2);
        Instant time = cursor == null ? Parameters.time("at", at) : fromMicros(cursor[0]);
        History.Snapshot snapshot = database.read(sql -> history.at(sql, Roster.require(sql, id), time))
                .orElse(new History.Snapshot(Instant.EPOCH, List.of()));
        return paging.slice(
                        snapshot.matching(q),
                        cursor == null ? 0 : cursor[1],
                        end -> Paging.key(micros(snapshot.time()), end))
                .map(SoftwareItem::of);
    }

    @GET
    @Path("/endpoints/{id}/changes")
    @Operation(summary = "What was installed, removed and altered on an endpoint, oldest first")
    public Page<ChangeItem> changes(
            @PathParam("id") String id,
            @QueryParam("since") @Parameter(description = "A time of receipt, in RFC 3339.") @Nullable String since,
            @QueryParam("order") @Parameter(description = "`oldest` or `newest` first.") @Nullable String order,
            @BeanParam Paging paging) {
        Instant from = Parameters.time("since", since);
        boolean newestFirst = "newest".equals(Parameters.oneOf("order", order, List.of("oldest", "newest")));
        long[] cursor = paging.afterNumbers(2);
        if (cursor != null && cursor[1] >= Integer.MAX_VALUE) {
            throw Paging.badCursor();
        }
        ChangeLog.Position after =
                cursor == null ? null : new ChangeLog.Position(fromMicros(cursor[0]), (int) cursor[1]);
        List<ChangeLog.Entry> entries = database.read(sql -> changeLog.read(
                sql, new ChangeLog.Query(Roster.require(sql, id), from, newestFirst), after, paging.limit() + 1));
        return paging.page(
                        entries,
                        entry -> Paging.key(
                                micros(entry.position().revision()),
                                entry.position().index()))
                .map(ChangeLog.Entry::item);
    }

    @GET
    @Path("/endpoints/{id}/diff")
    @Operation(summary = "How an endpoint's software differs between two times")
    public Page<Difference> difference(
            @PathParam("id") String id,
            @QueryParam("from") @Parameter(required = true, description = "In RFC 3339.") @Nullable String from,
            @QueryParam("to") @Parameter(description = "In RFC 3339. The default is now.") @Nullable String to,
            @BeanParam Paging paging) {
        Instant start = Parameters.time("from", from);
        Instant end = Parameters.time("to", to);
        if (start == null) {
            throw Problem.badField("from", "is required");
        }
        if (end != null && end.isBefore(start)) {
            throw Problem.badField("to", "must not be before `from`");
        }
        return paging.slice(database.read(sql -> {
            int endpoint = Roster.require(sql, id);
            return Difference.between(records(sql, endpoint, start), records(sql, endpoint, end));
        }));
    }

    private List<SoftwareRecord> records(Sql sql, int endpoint, @Nullable Instant time) {
        return history.at(sql, endpoint, time).map(History.Snapshot::records).orElse(List.of());
    }

    private static long micros(Instant time) {
        return TimeUnit.SECONDS.toMicros(time.getEpochSecond()) + TimeUnit.NANOSECONDS.toMicros(time.getNano());
    }

    private static Instant fromMicros(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }
}
