package io.muster.e2e.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.muster.e2e.harness.Api;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What a release answered. A later one may add members and CSV columns, and must keep all the rest. */
final class Answers {
    /** Routes that show nothing stored, and those that are checked in another way. */
    private static final Set<String> NOT_COMPARED =
            Set.of("/openapi", "/policy/schema", "/events", "/verdicts/feed", "/audit");

    /** Members that tell of the running process: when it answered, its version, and its deliveries just now. */
    private static final Pattern OF_THE_MOMENT =
            Pattern.compile("/asOf|/metadata/tools|.*/lag|.*/webhook/(status|lastError|lastErrorAt)");

    private final Map<String, Api.Response> byRoute = new LinkedHashMap<>();

    /**
     * Every GET route of a release's OpenAPI document, so that none is forgotten.
     *
     * @param parameters the values of a path's parameter, by the path's first segment
     */
    static List<String> routes(JsonNode openApi, Map<String, List<String>> parameters) {
        List<String> routes = new ArrayList<>();
        for (var path : openApi.get("paths").properties()) {
            String route = path.getKey().replace("/api/v1", "");
            if (!path.getValue().has("get") || NOT_COMPARED.contains(route)) {
                continue;
            }
            if (!route.contains("{")) {
                routes.add(route.equals("/overview") ? route + "?window=PT1H" : route);
                continue;
            }
            List<String> values = parameters.get(route.split("/")[1]);
            if (values == null) {
                throw new AssertionError("The release has " + route + ". Fill it with data, and give its parameter.");
            }
            String query = route.endsWith("/diff") ? "?from=2020-01-01T00:00:00Z" : "";
            values.forEach(value -> routes.add(route.replaceFirst("\\{\\w+}", Api.encode(value)) + query));
        }
        return routes;
    }

    /** Keeps each page under the release's own cursor, which a later release must therefore take. */
    void record(Api api, String route) {
        Api.Response page = api.get(route);
        // An endpoint that sends only its health has no bill of materials.
        byRoute.put(route, page.status() == 404 && route.contains("soh%3A") ? page : page.expect(200));
        while (isJson(page) && page.json().hasNonNull("next")) {
            String cursor = Api.encode(page.json().get("next").asText());
            String next = route + (route.contains("?") ? "&" : "?") + "cursor=" + cursor;
            page = api.get(next).expect(200);
            byRoute.put(next, page);
        }
    }

    void forget(String route) {
        byRoute.remove(route);
    }

    int size() {
        return byRoute.size();
    }

    /** Asks everything again, and says what was lost or changed. */
    List<String> differences(Api api) {
        List<String> differences = new ArrayList<>();
        byRoute.forEach((route, before) ->
                differences(before, api.get(route)).forEach(difference -> differences.add(route + ": " + difference)));
        return differences;
    }

    static List<String> differences(JsonNode before, JsonNode after) {
        List<String> differences = new ArrayList<>();
        compare("", before, after, differences);
        return differences;
    }

    private static List<String> differences(Api.Response before, Api.Response after) {
        if (before.status() != after.status() || !mediaType(before).equals(mediaType(after))) {
            return List.of("%d %s became %d %s: %s"
                    .formatted(before.status(), mediaType(before), after.status(), mediaType(after), after.text()));
        }
        if (isJson(before)) {
            boolean sbom = before.json().has("bomFormat");
            return differences(sbom ? SbomAdditions.addTo(before.json()) : before.json(), after.json());
        }
        List<String> old = before.text().lines().toList();
        List<String> now = after.text().lines().toList();
        if (old.size() != now.size()) {
            return List.of(old.size() + " lines became " + now.size());
        }
        boolean csv = mediaType(before).equals("text/csv");
        for (int i = 0; i < old.size(); i++) {
            if (!now.get(i).equals(old.get(i)) && !(csv && now.get(i).startsWith(old.get(i) + ","))) {
                return List.of("the line " + old.get(i) + " became " + now.get(i));
            }
        }
        return List.of();
    }

    private static void compare(String pointer, JsonNode before, JsonNode after, List<String> differences) {
        if (after.isMissingNode()) {
            differences.add(pointer + " is gone");
        } else if (OF_THE_MOMENT.matcher(pointer).matches()) {
            return;
        } else if (pointer.equals("/next") && before.isTextual() && after.isTextual()) {
            // A cursor is opaque.
            return;
        } else if (before.isObject() && after.isObject()) {
            before.properties()
                    .forEach(member -> compare(
                            pointer + "/" + member.getKey(),
                            member.getValue(),
                            after.path(member.getKey()),
                            differences));
        } else if (pointer.equals("/trend") && before instanceof ArrayNode points) {
            // Its last point is the present, and a point is added each minute.
            for (int i = 0; i < points.size() - 1; i++) {
                compare(pointer + "/" + i, points.get(i), after.path(i), differences);
            }
        } else if (before.isArray() && after.isArray() && before.size() == after.size()) {
            for (int i = 0; i < before.size(); i++) {
                compare(pointer + "/" + i, before.get(i), after.get(i), differences);
            }
        } else if (!before.equals(after)) {
            differences.add("%s was %.500s and is %.500s".formatted(pointer, before, after));
        }
    }

    private static boolean isJson(Api.Response response) {
        return mediaType(response).endsWith("json");
    }

    private static String mediaType(Api.Response response) {
        return response.header("Content-Type").replaceAll(";.*", "");
    }
}
