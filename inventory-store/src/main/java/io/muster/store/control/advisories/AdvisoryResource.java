package io.muster.store.control.advisories;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.store.support.audit.AuditNote;
import io.muster.store.support.database.Database;
import io.muster.store.support.http.Page;
import io.muster.store.support.http.Paging;
import io.muster.store.support.http.Parameters;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.InputStream;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/advisories")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Vulnerabilities")
public class AdvisoryResource {
    /**
     * What has been imported.
     *
     * @param releases how many advisories each release has
     */
    public record AdvisoryStatus(
            int advisories,
            Map<String, Long> releases,
            @Nullable Instant changedAt,
            List<Feeds.FeedStatus> feeds) {}

    private final Database database;
    private final Advisories advisories;
    private final Importer importer;
    private final Feeds feeds;
    private final AuditNote note;

    AdvisoryResource(Database database, Advisories advisories, Importer importer, Feeds feeds, AuditNote note) {
        this.database = database;
        this.advisories = advisories;
        this.importer = importer;
        this.feeds = feeds;
        this.note = note;
    }

    @POST
    @Path("/import")
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Import OSV advisories, and have the endpoints that they affect judged again")
    @RequestBody(
            description = "One record, an array, JSON lines, any of those gzipped, or a zip of them. Up to 2 GiB.",
            content =
                    @Content(
                            mediaType = MediaType.APPLICATION_OCTET_STREAM,
                            schema = @Schema(type = SchemaType.STRING, format = "binary")))
    @APIResponse(responseCode = "200", description = "At least one record was read. `errors` names any that were not.")
    @APIResponse(responseCode = "400", description = "No record could be read.")
    public ImportReport importAdvisories(
            @QueryParam("name") @Parameter(description = "What errors call the file.") @Nullable String name,
            InputStream body) {
        ImportReport report = importer.run(Objects.requireNonNullElse(Parameters.given(name), "the body"), body);
        if (report.read() == 0) {
            ImportReport.FileError first = report.errors().get(0);
            throw Problem.badRequest("No advisory was imported. " + first.file() + ": " + first.message())
                    .with("errors", report.errors());
        }
        note.set(report.added() + " added, " + report.updated() + " updated, " + report.withdrawn() + " withdrawn");
        return report;
    }

    @POST
    @Path("/refresh")
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Fetch the URLs of muster.advisories.urls now")
    public AdvisoryStatus refreshAdvisories() {
        feeds.fetchAll();
        AdvisoryStatus status = advisoryStatus();
        if (status.feeds().isEmpty()) {
            throw Problem.conflict("There is no URL to fetch. Set muster.advisories.urls.");
        }
        return status;
    }

    @GET
    @Path("/status")
    @Operation(summary = "How many advisories there are, for which releases, and how the last fetches went")
    public AdvisoryStatus advisoryStatus() {
        Collection<Advisory> all = advisories.index().all();
        Map<String, Long> releases = all.stream()
                .flatMap(advisory -> advisory.getAffected().stream()
                        .map(AffectedPackage::getRelease)
                        .distinct())
                .collect(Collectors.groupingBy(Function.identity(), TreeMap::new, Collectors.counting()));
        return database.read(sql -> new AdvisoryStatus(
                all.size(), releases, AdvisoryTable.changedAt(sql).orElse(null), feeds.status(sql)));
    }

    @GET
    @Operation(summary = "The advisories in force, the latest published first")
    public Page<AdvisoryView> listAdvisories(
            @QueryParam("q") @Parameter(description = "Part of an ID, CVE or package name.") @Nullable String q,
            @BeanParam Paging paging) {
        String part = q == null ? "" : q.strip().toLowerCase(Locale.ROOT);
        List<Advisory> found = advisories.index().all().stream()
                .filter(advisory -> mentions(advisory, part))
                .sorted(Comparator.comparing(Advisory::getPublished).reversed().thenComparing(Advisory::getId))
                .toList();
        return paging.slice(found).map(advisory -> view(advisory, false));
    }

    @GET
    @Path("/{id}")
    @Operation(summary = "An advisory, with the packages and versions that it affects")
    public AdvisoryView advisory(@PathParam("id") String id) {
        return view(require(id), true);
    }

    @DELETE
    @Path("/{id}")
    @RolesAllowed(Roles.OPERATOR)
    @Operation(summary = "Take an advisory out of force until it is next imported")
    public void deleteAdvisory(@PathParam("id") String id) {
        if (!advisories.remove(require(id).getId())) {
            throw unknown(id);
        }
        advisories.catchUp();
    }

    private AdvisoryView view(Advisory advisory, boolean withPackages) {
        return AdvisoryView.of(advisory, advisories.index().rate(advisory), withPackages);
    }

    private Advisory require(String id) {
        return advisories
                .index()
                .find(id)
                .or(() -> advisories.index().find(id.toUpperCase(Locale.ROOT)))
                .orElseThrow(() -> unknown(id));
    }

    private static Problem unknown(String id) {
        return Problem.notFound("No advisory in force has the ID '" + id + "'.");
    }

    private static boolean mentions(Advisory advisory, String part) {
        return Stream.of(
                        Stream.of(advisory.getId()),
                        advisory.getAliases().stream(),
                        advisory.getAffected().stream().map(AffectedPackage::getName))
                .flatMap(Function.identity())
                .anyMatch(name -> name.toLowerCase(Locale.ROOT).contains(part));
    }
}
