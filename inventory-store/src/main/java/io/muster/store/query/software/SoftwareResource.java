package io.muster.store.query.software;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Roles;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.ingest.software.Installations;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Downloads;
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
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(Roles.VIEWER)
@Tag(name = "Software")
public class SoftwareResource {
    private static final int DEFAULT_SAMPLE = 100;

    private final Database database;
    private final Installations installations;

    /** One version of a product. {@code endpoints} names some or all of the {@code endpointCount}. */
    public record InstalledVersion(String name, @Nullable String version, int endpointCount, List<String> endpoints) {}

    public record InstalledProduct(String name, int versionCount, int endpointCount) {}

    SoftwareResource(Database database, Installations installations) {
        this.database = database;
        this.installations = installations;
    }

    @GET
    @Path("/software")
    @Operation(summary = "Who has a product, by version")
    public Page<InstalledVersion> whoHas(
            @QueryParam("name") @Parameter(description = "A name, an identifier or a glob.") @Nullable String name,
            @QueryParam("version") @Nullable String version,
            @QueryParam("sample")
                    @Parameter(description = "Endpoints to name for each version. The default is 100.")
                    @Nullable
                    String sample,
            @BeanParam Paging paging) {
        int shown = Parameters.integer("sample", sample, 0, Paging.MAX_LIMIT, DEFAULT_SAMPLE);
        return database.read(sql -> {
            Page<Installations.Release> page = paging.slice(installations.named(sql, name, version));
            List<BitSet> holders = Installations.holders(sql, page.items());
            Map<Integer, String> ids = Roster.ids(
                    sql, holders.stream().flatMapToInt(each -> each.stream().limit(shown)));
            List<InstalledVersion> items = new ArrayList<>();
            for (int i = 0; i < holders.size(); i++) {
                Installations.Release release = page.items().get(i);
                List<String> named = holders.get(i).stream()
                        .limit(shown)
                        .mapToObj(ids::get)
                        .sorted()
                        .toList();
                items.add(new InstalledVersion(
                        release.name(), release.version(), holders.get(i).cardinality(), named));
            }
            return new Page<>(items, page.next());
        });
    }

    @GET
    @Path("/products")
    @Operation(summary = "Search what is installed anywhere")
    public Page<InstalledProduct> products(
            @QueryParam("q") @Parameter(description = "Part of a name, or a glob.") @Nullable String q,
            @BeanParam Paging paging) {
        return database.read(sql -> {
            Map<String, List<Installations.Release>> products = installations.search(sql, q).stream()
                    .collect(Collectors.groupingBy(Installations.Release::name, TreeMap::new, Collectors.toList()));
            Page<List<Installations.Release>> page = paging.slice(List.copyOf(products.values()));
            Iterator<BitSet> holders = Installations.holders(
                            sql, page.items().stream().flatMap(List::stream).toList())
                    .iterator();
            return page.map(releases -> {
                BitSet endpoints = new BitSet();
                releases.forEach(release -> endpoints.or(holders.next()));
                return new InstalledProduct(releases.get(0).name(), releases.size(), endpoints.cardinality());
            });
        });
    }

    @GET
    @Path("/records/{contentHash}")
    @Produces(MediaType.APPLICATION_OCTET_STREAM)
    @Operation(summary = "A record's bytes as they came")
    @APIResponse(responseCode = "200", description = "The record, such as a SWID tag")
    public Response recordContent(@PathParam("contentHash") String hash) {
        byte[] content = database.read(
                        sql -> sql.statement("SELECT content FROM record_content WHERE content_hash = :hash")
                                .bind("hash", StoredText.encode(hash))
                                .first(row -> row.bytes("content")))
                .orElseThrow(() -> Problem.notFound("No record with this hash is stored."));
        return Downloads.of(content, "record").build();
    }
}
