package io.muster.e2e.services;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.muster.e2e.harness.Child;
import io.muster.testing.Outside;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** What kustomize makes of a folder under k8s. */
record Manifests(List<JsonNode> all) {
    static final List<String> SERVICES =
            List.of("gateway", "validator-wsh", "validator-swima", "subscription-service", "inventory-store");

    /** Stands for a value that only a cluster knows: a secret's, or a pod's own name. */
    static final String FROM_CLUSTER = "<from the cluster>";

    static Manifests render(String folder) throws IOException {
        String yaml = Child.run(Outside.program("kubectl"), "kustomize", folder).succeeded();
        return new Manifests(new YAMLMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(yaml)
                .readAll());
    }

    static Stream<JsonNode> each(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false);
    }

    static String name(JsonNode resource) {
        return resource.at("/metadata/name").asText();
    }

    List<JsonNode> ofKind(String pattern) {
        return all.stream()
                .filter(resource -> resource.path("kind").asText().matches(pattern))
                .toList();
    }

    JsonNode named(String kind, String name) {
        return ofKind(kind).stream()
                .filter(resource -> name(resource).equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No " + kind + " is named " + name));
    }

    JsonNode container(String service) {
        return named("Deployment|StatefulSet", "muster-" + service).at("/spec/template/spec/containers/0");
    }

    Map<String, String> environment(String service) {
        Map<String, String> variables = new LinkedHashMap<>();
        each(container(service).path("envFrom"))
                .filter(source -> source.has("configMapRef"))
                .map(source ->
                        named("ConfigMap", source.at("/configMapRef/name").asText()))
                .flatMap(map -> map.path("data").properties().stream())
                .forEach(entry -> variables.put(entry.getKey(), entry.getValue().asText()));
        each(container(service).path("env"))
                .forEach(entry -> variables.put(
                        entry.path("name").asText(), entry.path("value").asText(FROM_CLUSTER)));
        return variables;
    }
}
