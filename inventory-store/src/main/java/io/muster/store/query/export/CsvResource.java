package io.muster.store.query.export;

import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.inventory.ChangeLog;
import io.muster.store.ingest.inventory.History;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.software.Installations;
import io.muster.store.query.endpoints.EndpointFilter;
import io.muster.store.query.endpoints.EndpointView;
import io.muster.store.query.endpoints.Endpoints;
import io.muster.store.query.software.SoftwareItem;
import io.muster.store.support.database.Database;
import io.muster.store.support.http.Downloads;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

/** Whole lists, read a batch at a time, so that a slow download holds neither memory nor a transaction. */
@Path("/api/v1")
@Produces(Csv.MEDIA_TYPE)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Exports")
@APIResponse(responseCode = "200", description = "CSV with a header row")
public class CsvResource {
    private static final int BATCH = 1000;
    private static final int CHANGES_PER_BATCH = 20_000;

    private final Database database;
    private final Endpoints endpoints;
    private final History history;
    private final ChangeLog changeLog;
    private final Installations installations;

    CsvResource(
            Database database, Endpoints endpoints, History history, ChangeLog changeLog, Installations installations) {
        this.database = database;
        this.endpoints = endpoints;
        this.history = history;
        this.changeLog = changeLog;
        this.installations = installations;
    }

    @GET
    @Path("/endpoints.csv")
    @Operation(summary = "The endpoints as CSV")
    public Response endpointsCsv(@BeanParam EndpointFilter filter) {
        return download(
                "endpoints.csv",
                "id,result,lastSeen,stale,cloned,osProduct,osVersion,records,failedRules,labels,connected,revoked",
                Batches.<EndpointView>read(
                        BATCH,
                        last -> database.read(
                                sql -> endpoints.list(sql, filter, last == null ? null : last.id(), BATCH))),
                CsvResource::write);
    }

    @GET
    @Path("/endpoints/{id}/software.csv")
    @Operation(summary = "An endpoint's software as CSV")
    public Response softwareCsv(
            @PathParam("id") String id, @QueryParam("at") @Nullable String at, @QueryParam("q") @Nullable String q) {
        Instant time = Parameters.time("at", at);
        List<SoftwareRecord> records = database.read(sql -> history.at(sql, Roster.require(sql, id), time))
                .map(snapshot -> snapshot.matching(q))
                .orElse(List.of());
        return download(
                id + "-software.csv",
                "softwareId,name,version,architecture,purl,sourceName,sourceVersion,locator",
                records.stream().map(SoftwareItem::of),
                (csv, item) -> csv.row(
                        item.softwareId(),
                        item.name(),
                        item.version(),
                        item.architecture(),
                        item.purl(),
                        item.sourceName(),
                        item.sourceVersion(),
                        item.locator()));
    }

    @GET
    @Path("/endpoints/{id}/changes.csv")
    @Operation(summary = "An endpoint's changes as CSV, oldest first")
    public Response changesCsv(@PathParam("id") String id, @QueryParam("since") @Nullable String since) {
        ChangeLog.Query query = new ChangeLog.Query(
                database.read(sql -> Roster.require(sql, id)), Parameters.time("since", since), false);
        Stream<ChangeLog.Entry> entries = Batches.read(
                CHANGES_PER_BATCH,
                last -> database.read(
                        sql -> changeLog.read(sql, query, last == null ? null : last.position(), CHANGES_PER_BATCH)));
        return download(
                id + "-changes.csv",
                "time,action,softwareId,name,version,architecture,previousVersion,eid,endpointTime",
                entries.map(ChangeLog.Entry::item),
                (csv, item) -> csv.row(
                        item.time(),
                        item.action(),
                        item.softwareId(),
                        item.name(),
                        item.version(),
                        item.architecture(),
                        item.previousVersion(),
                        item.eid(),
                        item.endpointTime()));
    }

    @GET
    @Path("/software.csv")
    @Operation(summary = "Who has a product as CSV, with a row for each endpoint and version")
    public Response whoHasCsv(
            @QueryParam("name") @Nullable String name, @QueryParam("version") @Nullable String version) {
        return download(
                "software.csv",
                "name,version,endpoint",
                database.read(sql -> installations.named(sql, name, version)).stream(),
                (csv, release) -> holders(release).forEach(id -> csv.row(release.name(), release.version(), id)));
    }

    private Stream<String> holders(Installations.Release release) {
        return database
                .read(sql -> Roster.ids(sql, Installations.holders(sql, List.of(release)).get(0).stream()))
                .values()
                .stream()
                .sorted();
    }

    private static void write(Csv csv, EndpointView endpoint) {
        EndpointView.OperatingSystem os = endpoint.os();
        EndpointView.Freshness inventory = endpoint.inventory();
        csv.row(
                endpoint.id(),
                endpoint.result(),
                endpoint.lastSeen(),
                endpoint.stale(),
                endpoint.cloned(),
                os == null ? null : os.product(),
                os == null ? null : os.version(),
                inventory == null ? null : inventory.records(),
                String.join(" ", endpoint.failedRules()),
                endpoint.labels().entrySet().stream()
                        .map(label -> label.getKey() + "=" + label.getValue())
                        .collect(Collectors.joining(" ")),
                endpoint.connected(),
                endpoint.revoked());
    }

    private static <T> Response download(String fileName, String header, Stream<T> items, BiConsumer<Csv, T> rows) {
        StreamingOutput body = bytes -> {
            Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
            Csv csv = new Csv(out, header);
            items.forEach(item -> rows.accept(csv, item));
            out.flush();
        };
        return Downloads.of(body, fileName).build();
    }
}
