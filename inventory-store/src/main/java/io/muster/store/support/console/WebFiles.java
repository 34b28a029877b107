package io.muster.store.support.console;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.http.Secrets;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The console's files, which hold no data. Browsers revalidate them, so an upgrade never leaves a stale script. */
@Path("/")
@PermitAll
public class WebFiles {
    private static final Pattern NAME = Pattern.compile("(?:[a-z]+/)?[a-z-]+\\.(html|js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private final Map<String, WebFile> loaded = new ConcurrentHashMap<>();

    private record WebFile(String type, String text, EntityTag tag) {}

    @GET
    @Operation(hidden = true)
    public Response index(@Context Request request) {
        return file(request, "index.html");
    }

    @GET
    @Path("/console/files/{name: .+}")
    @Operation(hidden = true)
    public Response file(@Context Request request, @PathParam("name") String name) {
        WebFile file = loaded.computeIfAbsent(name, WebFiles::load);
        Response.ResponseBuilder unchanged = request.evaluatePreconditions(file.tag());
        return Objects.requireNonNullElseGet(
                        unchanged, () -> Response.ok(file.text(), file.type()).tag(file.tag()))
                .header(HttpHeaders.CACHE_CONTROL, "no-cache")
                .build();
    }

    private static WebFile load(String name) {
        Matcher parts = NAME.matcher(name);
        try (InputStream content = parts.matches() ? WebFiles.class.getResourceAsStream("/console/" + name) : null) {
            if (content == null) {
                throw Problem.notFound("The console has no such file.");
            }
            String text = new String(content.readAllBytes(), StandardCharsets.UTF_8);
            return new WebFile(TYPES.get(parts.group(1)) + "; charset=utf-8", text, new EntityTag(Secrets.hash(text)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
