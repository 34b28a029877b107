package io.muster.e2e.services;

import static io.muster.e2e.services.Manifests.each;
import static io.muster.e2e.services.Manifests.name;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.openshift.api.model.monitoring.v1.PodMonitor;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.muster.e2e.harness.Scratch;
import io.muster.gateway.pttls.PtTlsSettings;
import io.muster.gateway.radius.RadiusSettings;
import io.muster.schemas.internal.TopicLayout;
import io.muster.testing.Outside;
import io.smallrye.config.WithDefault;
import io.strimzi.api.kafka.model.kafka.Kafka;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePool;
import io.strimzi.api.kafka.model.topic.KafkaTopic;
import io.strimzi.api.kafka.model.user.KafkaUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What can be known of the manifests without a cluster. {@link ServicesAloneIT} runs their settings and ACLs. */
class ManifestsIT {
    private static final Map<String, Class<?>> MODELS = Stream.<Class<?>>of(
                    ConfigMap.class,
                    Service.class,
                    Deployment.class,
                    StatefulSet.class,
                    HorizontalPodAutoscaler.class,
                    Ingress.class,
                    NetworkPolicy.class,
                    PodDisruptionBudget.class,
                    PodMonitor.class,
                    PrometheusRule.class,
                    Kafka.class,
                    KafkaNodePool.class,
                    KafkaTopic.class,
                    KafkaUser.class)
            .collect(Collectors.toMap(Class::getSimpleName, model -> model));
    private static final String WITHOUT_MODEL = "Cluster|ScaledObject|TriggerAuthentication";

    /** The models put a field that they do not know into a map, unless Jackson is kept from seeing its setter. */
    private static final ObjectMapper STRICT = new ObjectMapper()
            .setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                    return false;
                }
            });

    private static Manifests overlay;
    private static Manifests alternative;

    @BeforeAll
    static void render() throws IOException {
        overlay = Manifests.render("k8s/overlays/operators");
        Path own = Scratch.directory("overlay");
        Files.writeString(own.resolve("kustomization.yaml"), """
                resources: [%1$s/base]
                components: [%1$s/components/hpa, %1$s/components/monitoring]
                """.formatted(
                        own.relativize(Outside.project().resolve("k8s"))));
        alternative = Manifests.render(own.toString());
    }

    @Test
    void everyResourceParsesStrictly() throws IOException {
        for (Manifests manifests : List.of(overlay, alternative)) {
            for (JsonNode resource : manifests.ofKind("(?!" + WITHOUT_MODEL + ").*")) {
                assertThat(parse(resource)).as(name(resource)).isNotNull();
            }
        }
    }

    @Test
    void aMisspeltFieldDoesNotParse() {
        for (String kind : List.of("Deployment", "KafkaUser")) {
            JsonNode resource = overlay.ofKind(kind).get(0).deepCopy();
            ((ObjectNode) resource.get("spec")).put("replicaz", 1);

            assertThatThrownBy(() -> parse(resource)).hasMessageContaining("replicaz");
        }
    }

    @ParameterizedTest
    @FieldSource("io.muster.e2e.services.Manifests#SERVICES")
    void everySettingExistsInItsService(String service) throws Exception {
        KnownSettings known = new KnownSettings(service);

        assertThat(overlay.environment(service).keySet())
                .filteredOn(variable -> !known.hasVariable(variable))
                .containsExactly("JAVA_TOOL_OPTIONS");
    }

    @ParameterizedTest
    @FieldSource("io.muster.e2e.services.Manifests#SERVICES")
    void eachContainerIsLockedDownAndProbedOnItsOwnPort(String service) throws IOException {
        JsonNode container = overlay.container(service);

        assertThat(Files.readAllLines(
                        Outside.project().resolve(service + "/src/main/resources/application.properties")))
                .contains("quarkus.http.port=" + ports(service).get("http"));
        assertThat(container.findValuesAsText("port")).containsExactly("http", "http", "http");
        assertThat(container.path("image").asText())
                .isEqualTo("muster-" + service + ":" + System.getProperty("muster.version"));
        assertThat(container.at("/securityContext/readOnlyRootFilesystem").asBoolean())
                .isTrue();
        assertThat(container.at("/resources/limits/memory").isMissingNode()).isFalse();
    }

    @Test
    void theGatewaysPortsAreItsDefaults() throws NoSuchMethodException {
        assertThat(ports("gateway"))
                .containsEntry("pt-tls", defaultPort(PtTlsSettings.class))
                .containsEntry("radius", defaultPort(RadiusSettings.class));
    }

    @Test
    void everyServiceAndRouteLeadsToAPort() {
        for (JsonNode service : overlay.ofKind("Service")) {
            String workload =
                    service.at("/spec/selector/app.kubernetes.io~1name").asText();
            assertThat(ports(workload.substring("muster-".length())).keySet())
                    .containsAll(service.findValuesAsText("targetPort"));
        }
        assertThat(overlay.named("Ingress", "muster").findValues("service"))
                .isNotEmpty()
                .allSatisfy(backend -> assertThat(
                                overlay.named("Service", backend.path("name").asText())
                                        .at("/spec/ports")
                                        .findValuesAsText("name"))
                        .contains(backend.at("/port/name").asText()));
    }

    @Test
    void theDeclaredTopicsAreThoseThatAServiceWouldCreate() {
        for (TopicLayout layout : TopicLayout.all()) {
            JsonNode topic = overlay.named("KafkaTopic", layout.name()).path("spec");

            assertThat(topic.path("partitions").asInt()).as(layout.name()).isEqualTo(layout.partitioned() ? 12 : 1);
            assertThat(SecuredBroker.config(topic)).as(layout.name()).isEqualTo(layout.config());
        }
    }

    private static Object parse(JsonNode resource) throws IOException {
        return STRICT.treeToValue(resource, MODELS.get(resource.path("kind").asText()));
    }

    private static Map<String, String> ports(String service) {
        return each(overlay.container(service).path("ports"))
                .collect(Collectors.toMap(
                        port -> port.path("name").asText(),
                        port -> port.path("containerPort").asText()));
    }

    private static String defaultPort(Class<?> settings) throws NoSuchMethodException {
        return settings.getMethod("port").getAnnotation(WithDefault.class).value();
    }
}
