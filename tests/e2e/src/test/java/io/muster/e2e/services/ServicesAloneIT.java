package io.muster.e2e.services;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Broker;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.Service;
import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import io.muster.local.internal.Authority;
import io.muster.runtime.internal.http.Secrets;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The five services as production runs them: each from its own package, with the settings, topics and ACLs of the
 * Kubernetes overlay, and with an identity provider, HTTPS and traces.
 */
@Tag("cluster")
class ServicesAloneIT {
    private static final String ADMIN_TOKEN = Secrets.generate();
    private static final String SERVICE_TOKEN = Secrets.generate();
    private static final String WEBHOOKS_KEY = Secrets.generate();
    private static final int PT_TLS_PORT = Loopback.freePort();
    private static final int HTTPS_PORT = Loopback.freePort();
    private static final Map<String, Service> SERVICES = new LinkedHashMap<>();

    private static Manifests manifests;
    private static Path home;
    private static SecuredBroker secured;
    private static Broker broker;
    private static EmbeddedPostgres database;
    private static IdentityProvider provider;
    private static TraceCollector traces;

    @BeforeAll
    static void start() throws Exception {
        manifests = Manifests.render("k8s/overlays/operators");
        home = Scratch.directory("alone");
        Authority.open(home)
                .issueServer(List.of(Loopback.HOST), home.resolve("server.pem"), home.resolve("server.key"));
        database = EmbeddedPostgres.start(home.resolve("postgres"), Loopback.freePort());
        secured = new SecuredBroker(home);
        secured.declare(manifests);
        broker = new Broker(secured.plainAddress());
        provider = new IdentityProvider();
        traces = new TraceCollector();

        launch(
                "inventory-store",
                Map.of(
                        "quarkus.http.ssl-port", HTTPS_PORT,
                        "quarkus.tls.key-store.pem.main.cert", home.resolve("server.pem"),
                        "quarkus.tls.key-store.pem.main.key", home.resolve("server.key")));
        // Its one assessment is the first for five cold JVMs on two cores.
        launch(
                "gateway",
                Map.of(
                        "muster.gateway.host",
                        Loopback.HOST,
                        "muster.gateway.pt-tls.port",
                        PT_TLS_PORT,
                        "muster.relay.deadline",
                        "30s"));
        launch("validator-wsh", Map.of());
        launch("validator-swima", Map.of());
        launch("subscription-service", Map.of());
        SERVICES.values().forEach(Service::awaitReady);
    }

    @AfterAll
    static void stop() throws Exception {
        SERVICES.values().forEach(service -> service.process().process().destroy());
        SERVICES.values().forEach(Service::close);
        for (AutoCloseable server : Arrays.asList(traces, secured, database)) {
            if (server != null) {
                server.close();
            }
        }
    }

    @Test
    void anAssessmentCrossesThemInOneTrace() {
        Outside.program("dpkg-query");
        Api api = api("inventory-store").as(ADMIN_TOKEN);
        String topic = api.post("/subscriptions", Map.of("name", "all", "format", "json"))
                .expect(201)
                .json()
                .path("topic")
                .asText();
        String password = api.post("/enrollments", Map.of("endpoint", "alone-1"))
                .expect(201)
                .json()
                .path("password")
                .asText();
        api.put("/policy", "{}").expect(200);

        assertThat(assess("alone-1", password)).contains("Result: compliant");

        eventually(
                () -> assertThat(api.get("/endpoints/alone-1/software").text()).contains("\"dpkg\""));
        eventually(() -> assertThat(broker.records(topic))
                .anyMatch(record -> text(record.value()).contains("muster.inventory.baseline")));
        String traceId = broker.records(Topics.REPORTS.name()).stream()
                .filter(record -> record.key().equals("alone-1"))
                .map(record -> text(record.headers().lastHeader("traceparent").value()))
                .findFirst()
                .orElseThrow()
                .split("-")[1];
        eventually(() -> assertThat(List.of("muster-gateway", "muster-validator-swima", "muster-inventory-store"))
                .allMatch(service -> traces.heard(service, traceId)));
        SERVICES.values()
                .forEach(service -> assertThat(service.process().toString())
                        .doesNotContain(password, ADMIN_TOKEN, SERVICE_TOKEN, WEBHOOKS_KEY, "AuthorizationException"));
    }

    @Test
    void eachAnswersItsProbesAndHasMetricsAndJsonLogs() throws IOException {
        for (String module : Manifests.SERVICES) {
            Service service = SERVICES.get(module);
            assertThat(manifests.container(module).findValues("httpGet"))
                    .hasSize(3)
                    .allSatisfy(probe ->
                            service.http().get(probe.path("path").asText()).expect(200));
            assertThat(service.http().get("/q/metrics").text()).contains("jvm_memory_used_bytes");
            assertThat(service.process().out()).isNotEmpty();
            for (String line : service.process().out().lines().toList()) {
                assertThat(Api.JSON.readTree(line).has("message")).as(line).isTrue();
            }
        }
        assertThat(SERVICES.get("validator-wsh").http().get("/q/metrics").text())
                .contains("muster_consumer_lag");
    }

    @Test
    void aRecordThatCannotBeReadIsSetAsideWithItsCause() {
        for (var topic : List.of(ServiceTopics.WSH_REQUESTS, ServiceTopics.SWIMA_REQUESTS, Topics.VERDICTS)) {
            String key = Scratch.name("garbled");
            broker.send(topic.name(), key, new byte[] {1, 2, 3});

            eventually(() -> assertThat(broker.values(Topics.DEAD_LETTERS, key))
                    .isNotEmpty()
                    .allSatisfy(letter -> {
                        assertThat(letter.getTopic()).isEqualTo(topic.name());
                        assertThat(letter.getCause()).isNotBlank();
                        assertThat(letter.getValue().remaining()).isEqualTo(3);
                    }));
        }
    }

    @Test
    void theProvidersGroupsGiveRolesOnEveryService() throws Exception {
        Api store = api("inventory-store");
        Api gateway = api("gateway");
        Map<String, String> enrollment = Map.of("endpoint", "by-oidc");
        String viewer = provider.token("muster-viewer");
        String relay = provider.token("muster-relay");

        store.as(viewer).get("/endpoints").expect(200);
        store.as(viewer).post("/enrollments", enrollment).expect(403);
        gateway.as(viewer).post("/soh", new byte[1]).expect(403);
        store.as(relay).get("/endpoints").expect(403);
        gateway.as(relay).post("/soh", new byte[1]).expect(400);
        store.as(provider.token("operator")).get("/endpoints").expect(403);
        store.as(provider.token("muster-operator"))
                .post("/enrollments", enrollment)
                .expect(201);
        eventually(() -> assertThat(store.as(ADMIN_TOKEN).get("/audit").text()).contains("oidc:user-1"));
    }

    @Test
    void aTokenThatIsExpiredForeignOrForAnotherAudienceIsRefused() throws Exception {
        long past = Instant.now().getEpochSecond() - 30;
        for (String token : List.of(
                provider.token("muster-operator", Map.of("exp", past)),
                provider.token("muster-operator", Map.of("aud", "another-application")),
                new IdentityProvider().token("muster-operator"),
                Secrets.generate())) {
            assertThat(api("inventory-store")
                            .as(token)
                            .get("/endpoints")
                            .expect(401)
                            .header("Content-Type"))
                    .startsWith("application/problem+json");
        }
    }

    @Test
    void theApiAnswersOverHttps() {
        String url = "https://" + Loopback.HOST + ":" + HTTPS_PORT;
        Child client = Child.start(
                home,
                Map.of("MUSTER_URL", url, "MUSTER_TOKEN", ADMIN_TOKEN, "MUSTER_CA", "ca.pem"),
                List.of(Outside.project().resolve("muster"), "policy", "get", "--json"));

        assertThat(client.succeeded()).contains("health");
    }

    private static void launch(String module, Map<String, ?> own) throws IOException {
        Map<String, String> environment = manifests.environment(module);
        Map<String, Object> site = site(module);
        environment.replaceAll((name, value) -> site.getOrDefault(name, value).toString());
        environment.remove("JAVA_TOOL_OPTIONS");
        assertThat(environment).doesNotContainValue(Manifests.FROM_CLUSTER);

        Map<String, Object> settings = new HashMap<>(own);
        settings.putAll(provider.settings());
        settings.putAll(traces.settings());
        SERVICES.put(module, Service.start(module, secured.address(), settings, environment));
    }

    /** The addresses, files and secrets that stand in for the cluster's. */
    private static Map<String, Object> site(String module) throws IOException {
        Map<String, Object> site = new HashMap<>();
        site.put("KAFKA_BOOTSTRAP_SERVERS", secured.address());
        site.put("KAFKA_SASL_JAAS_CONFIG", secured.login("muster-" + module));
        site.put("KAFKA_SSL_TRUSTSTORE_LOCATION", home.resolve("ca.pem"));
        site.put("MUSTER_ADMIN_TOKEN", ADMIN_TOKEN);
        site.put("MUSTER_SERVICE_TOKEN", SERVICE_TOKEN);
        site.put("MUSTER_WEBHOOKS_KEY", WEBHOOKS_KEY);
        site.put("MUSTER_KAFKA_INSTANCE_ID", module + "-0");
        site.put("MUSTER_STREAMS_STATE_DIR", home.resolve("streams"));
        site.put("MUSTER_GATEWAY_PT_TLS_CERTIFICATE", home.resolve("server.pem"));
        site.put("MUSTER_GATEWAY_PT_TLS_KEY", home.resolve("server.key"));
        site.put("MUSTER_STORE_CA", home.resolve("ca.pem"));
        site.put("QUARKUS_DATASOURCE_JDBC_URL", database.url());
        site.put("QUARKUS_DATASOURCE_USERNAME", EmbeddedPostgres.USER);
        site.put("QUARKUS_DATASOURCE_PASSWORD", database.password());
        if (module.equals("validator-swima")) {
            site.put("MUSTER_SWIMA_STORE_URL", SERVICES.get("inventory-store").url());
        }
        return site;
    }

    private static String assess(String name, String password) {
        List<Object> command = new ArrayList<>(Child.java());
        command.addAll(List.of("-jar", Outside.project().resolve("agent/target/muster-agent.jar"), "--once"));
        command.addAll(List.of("--server", Loopback.HOST + ":" + PT_TLS_PORT, "--ca", "ca.pem"));
        command.addAll(List.of("--name", name, "--state", name));
        return Child.start(home, Map.of("MUSTER_AGENT_PASSWORD", password), command)
                .succeeded();
    }

    private static Api api(String module) {
        return new Api(SERVICES.get(module).url() + "/api/v1");
    }

    private static String text(byte[] bytes) {
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
