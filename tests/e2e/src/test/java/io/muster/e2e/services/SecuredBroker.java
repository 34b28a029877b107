package io.muster.e2e.services;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.embedded.internal.EmbeddedKafka;
import io.muster.embedded.internal.Loopback;
import io.muster.runtime.internal.http.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialAlteration;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/**
 * A broker set up as Strimzi would from the manifests: TLS, SCRAM logins, their ACLs and the declared topics. Its other
 * port is plain and unrestricted, for the test's own use.
 */
final class SecuredBroker implements AutoCloseable {
    private static final String LOGIN = "org.apache.kafka.common.security.scram.ScramLoginModule required";

    private final int plainPort = Loopback.freePort();
    private final String address = Loopback.HOST + ":" + Loopback.freePort();
    private final String password = Secrets.generate();
    private final EmbeddedKafka kafka;

    /** The directory holds server.pem and server.key. */
    SecuredBroker(Path directory) throws IOException {
        String controller = Loopback.HOST + ":" + Loopback.freePort();
        Map<String, String> settings = new HashMap<>();
        settings.put(
                "listeners",
                "PLAINTEXT://" + plainAddress() + ",SASL_SSL://" + address + ",CONTROLLER://" + controller);
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL,CONTROLLER:PLAINTEXT");
        settings.put("controller.quorum.voters", "1@" + controller);
        settings.put("sasl.enabled.mechanisms", "SCRAM-SHA-512");
        settings.put("listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config", LOGIN + ";");
        settings.put("ssl.keystore.type", "PEM");
        settings.put("ssl.keystore.key", Files.readString(directory.resolve("server.key")));
        settings.put("ssl.keystore.certificate.chain", Files.readString(directory.resolve("server.pem")));
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("super.users", "User:ANONYMOUS");
        kafka = EmbeddedKafka.start(directory.resolve("kafka"), plainPort, settings);
    }

    static Map<String, String> config(JsonNode topicSpec) {
        return topicSpec.path("config").properties().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, entry -> entry.getValue().asText()));
    }

    /** With fewer partitions and one replica, which is all that differs. */
    void declare(Manifests manifests) throws ExecutionException, InterruptedException {
        List<JsonNode> users = manifests.ofKind("KafkaUser");
        ScramCredentialInfo scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
        List<UserScramCredentialAlteration> logins = users.stream()
                .<UserScramCredentialAlteration>map(
                        user -> new UserScramCredentialUpsertion(Manifests.name(user), scram, password))
                .toList();
        List<NewTopic> topics = manifests.ofKind("KafkaTopic").stream()
                .map(topic -> new NewTopic(
                                Manifests.name(topic),
                                Math.min(2, topic.at("/spec/partitions").asInt()),
                                (short) 1)
                        .configs(config(topic.path("spec"))))
                .toList();
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", plainAddress()))) {
            admin.alterUserScramCredentials(logins).all().get();
            admin.createAcls(users.stream().flatMap(SecuredBroker::acls).toList())
                    .all()
                    .get();
            admin.createTopics(topics).all().get();
        }
    }

    String address() {
        return address;
    }

    String plainAddress() {
        return Loopback.HOST + ":" + plainPort;
    }

    /** The sasl.jaas.config of a user. */
    String login(String user) {
        return LOGIN + " username=\"" + user + "\" password=\"" + password + "\";";
    }

    @Override
    public void close() {
        kafka.close();
    }

    private static Stream<AclBinding> acls(JsonNode user) {
        return Manifests.each(user.at("/spec/authorization/acls")).flatMap(rule -> {
            JsonNode resource = rule.path("resource");
            ResourcePattern pattern = new ResourcePattern(
                    ResourceType.fromString(snakeCase(resource.path("type"))),
                    resource.path("name").asText(),
                    resource.path("patternType").asText().equals("prefix")
                            ? PatternType.PREFIXED
                            : PatternType.LITERAL);
            return Manifests.each(rule.path("operations"))
                    .map(operation -> new AclBinding(
                            pattern,
                            new AccessControlEntry(
                                    "User:" + Manifests.name(user),
                                    "*",
                                    AclOperation.fromString(snakeCase(operation)),
                                    AclPermissionType.ALLOW)));
        });
    }

    private static String snakeCase(JsonNode name) {
        return name.asText().replaceAll("(?<=[a-z])(?=[A-Z])", "_");
    }
}
