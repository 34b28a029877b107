package io.muster.cli.simulation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.cli.api.Api;
import io.muster.cli.api.Json;
import io.muster.cli.api.Route;
import io.muster.cli.api.Trust;
import io.muster.cli.terminal.Exit;
import io.muster.cli.terminal.Failure;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Enrolls simulated endpoints, and never touches a real one that happens to have such a name. */
public final class Enrollments {
    static final String PREFIX = "sim-";
    static final String DESKTOP = "desktop";

    private static final String LABEL = "simulated";

    private final Api api;
    private final @Nullable String server;
    private final @Nullable Path ca;
    private final Set<String> simulated = new HashSet<>();
    private @Nullable Gateway gateway;

    record Enrolled(String name, String password, Gateway gateway) {}

    /** The gateway's address and CA are those that an enrollment names, unless they are given. */
    public Enrollments(Api api, @Nullable String server, @Nullable Path ca) {
        this.api = api;
        this.server = server;
        this.ca = ca;
        Route route = Route.of("enrollments").with("q", PREFIX + "*");
        api.pages(
                "GET",
                route,
                Api.Body.NONE,
                Long.MAX_VALUE,
                page -> Json.list(page, "items").stream()
                        .filter(item -> item.path("labels").has(LABEL))
                        .forEach(item -> simulated.add(Json.text(item, "endpoint"))));
    }

    /** The IDs of the endpoints that earlier simulations left. */
    public Set<String> leftBehind() {
        Set<String> ids = new TreeSet<>();
        Route labelled = Route.of("endpoints").with("q", PREFIX + "*").with("label", LABEL);
        Route desktops = Route.of("endpoints").with("q", "soh:" + PREFIX + DESKTOP + "-*");
        for (Route route : new Route[] {labelled, desktops}) {
            api.pages(
                    "GET",
                    route,
                    Api.Body.NONE,
                    Long.MAX_VALUE,
                    page -> Json.list(page, "items").forEach(item -> ids.add(Json.text(item, "id"))));
        }
        return ids;
    }

    Api api() {
        return api;
    }

    Enrolled enroll(String name, Map<String, String> labels) {
        ObjectNode request = Json.object().put("endpoint", name).put("replace", simulated.contains(name));
        request.set("labels", Json.object(labels).put(LABEL, "true"));
        JsonNode enrollment = api.post(Route.of("enrollments"), request);
        return new Enrolled(name, Json.text(enrollment, "password"), gateway(enrollment));
    }

    /** One for all, so that they share TLS sessions. */
    private synchronized Gateway gateway(JsonNode enrollment) {
        if (gateway == null) {
            String address = server == null ? Json.text(enrollment, "server") : server;
            byte[] pem = Json.text(enrollment, "ca").getBytes(StandardCharsets.UTF_8);
            if (address.isEmpty() || (ca == null && pem.length == 0)) {
                throw new Failure(Exit.USAGE, "This Muster does not say where its gateway is. Give --server and --ca.");
            }
            SSLContext trust = ca == null ? Trust.in(pem, "The server's CA") : Trust.in(ca);
            try {
                gateway = Gateway.at(address, trust);
            } catch (IllegalArgumentException e) {
                throw new Failure(Exit.USAGE, "The gateway's address is wrong: " + e.getMessage() + ".");
            }
        }
        return gateway;
    }
}
