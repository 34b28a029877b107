package io.muster.e2e.local;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.embedded.internal.PrivateFiles;
import io.muster.schemas.Topics;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The life of one instance, run from the tar.gz outside the checkout, on a Java that has no compiler. */
@Tag("cluster")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PackageIT {
    private static final String JRE_MODULES =
            "java.se,jdk.crypto.ec,jdk.management,jdk.net,jdk.security.auth,jdk.unsupported,jdk.zipfs";

    @TempDir
    static Path outside;

    private static Map<String, String> environment;
    private static Muster muster;
    private static Path launcher;
    private static String host;
    private static List<JsonNode> software;
    private static List<JsonNode> verdicts;

    @BeforeAll
    static void unpackAndStart() throws IOException {
        Outside.program("dpkg-query");
        String name = "muster-" + System.getProperty("muster.version");
        Path home = Files.createDirectory(outside.resolve("a folder with spaces"));
        Child.run("tar", "-xzf", Outside.project().resolve("dist/target/" + name + ".tar.gz"), "-C", home)
                .succeeded();
        Path jlink = Path.of(System.getProperty("java.home"), "bin", "jlink");
        Child.run(jlink, "--add-modules", JRE_MODULES, "--output", outside.resolve("jre"))
                .succeeded();
        environment = Map.of("JAVA_HOME", outside.resolve("jre").toString());

        launcher = home.resolve(name + "/bin/muster");
        muster = new Muster(launcher, home.resolve("data")).start(environment);
        muster.process().awaitOutput("Try next");
        host = Files.readString(muster.data().resolve("agent/name"));
    }

    @AfterAll
    static void stop() {
        if (muster != null) {
            muster.close();
        }
    }

    @Test
    @Order(1)
    void assessesThisMachineAndSaysWhatToTryNext() {
        long packages = Child.run("dpkg-query", "-W", "-f", "${db:Status-Status}\n")
                .succeeded()
                .lines()
                .filter("installed"::equals)
                .count();

        assertThat(muster.process().out())
                .containsPattern("(?m)^Muster is ready")
                .contains("Result: compliant", "Packages: " + packages, "bin/muster endpoints");
        assertThat(muster.process().err()).isEmpty();
        eventually(() -> assertThat(muster.api().items("/endpoints/" + host + "/software"))
                .hasSize((int) packages));
        assertThat(muster.cli("endpoints").succeeded()).contains(host);
    }

    @Test
    @Order(2)
    void keepsItsSecretsToItsOwnerAndOutOfItsLog() throws IOException {
        for (String file : List.of("ca.pem", "ca.key", "admin.token", "radius.secret")) {
            assertThat(Files.getPosixFilePermissions(muster.data().resolve(file)))
                    .as(file)
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
        assertThat(muster.token()).hasSize(48).isNotEqualTo(muster.radiusSecret());
        assertThat(Files.readString(muster.data().resolve("muster.log"))
                        + muster.process().out())
                .doesNotContain(
                        muster.token(),
                        muster.radiusSecret(),
                        Files.readString(muster.data().resolve("agent/password")),
                        Files.readString(muster.data().resolve("postgres/password")));
    }

    @Test
    @Order(3)
    void runsPostgresDurably() throws Exception {
        try (Connection database = muster.database();
                ResultSet row = database.createStatement()
                        .executeQuery("SELECT current_setting('fsync'), current_setting('synchronous_commit')")) {
            row.next();
            assertThat(List.of(row.getString(1), row.getString(2))).containsExactly("on", "on");
        }
    }

    @Test
    @Order(4)
    void refusesADataDirectoryInUse() {
        Child second = Child.start(outside, environment, muster.command());

        assertThat(second.status()).isEqualTo(1);
        assertThat(second.err()).hasLineCount(1).contains("is in use by another Muster", "--data");
        assertThat(muster.data().resolve("instance.json")).exists();
    }

    @Test
    @Order(5)
    void comesBackAfterKillWithAllThatItStored() throws IOException {
        muster.setPolicy("software: [{id: no-dpkg, forbid: {name: dpkg}}]");
        eventually(() -> assertThat(result()).isEqualTo("noncompliant"));
        software = muster.api().items("/endpoints/" + host + "/software");
        verdicts = muster.api().items("/endpoints/" + host + "/verdicts");
        String token = muster.token();
        String ca = Files.readString(muster.ca());
        ProcessHandle orphan = postmaster();

        muster.process().kill();
        assertThat(orphan.isAlive()).as("PostgreSQL outlives kill -9").isTrue();
        muster.start(environment).process().awaitOutput("Try next");

        assertThat(muster.token()).isEqualTo(token);
        assertThat(muster.ca()).hasContent(ca);
        assertThat(muster.process().out()).contains("Result: noncompliant", "Forbidden software is installed: dpkg");
        assertThat(muster.api().items("/endpoints/" + host + "/software")).isEqualTo(software);
        assertThat(muster.api().items("/endpoints/" + host + "/verdicts")).containsAll(verdicts);
        assertThat(muster.broker().values(Topics.VERDICTS, host)).hasSizeGreaterThan(verdicts.size());
    }

    @Test
    @Order(6)
    void stopsItsDatabaseOnInterrupt() {
        Child.run("sh", "-c", "kill -INT " + muster.process().process().pid()).succeeded();

        assertThat(muster.process().status()).isEqualTo(130);
        assertThat(muster.process().out()).endsWith("Muster has stopped.\n");
        assertThat(muster.data().resolve("postgres/data/postmaster.pid")).doesNotExist();
        assertThat(muster.data().resolve("kafka/.kafka_cleanshutdown")).exists();
    }

    /** The commands of docs/operations.md. */
    @Test
    @Order(7)
    void aBackupRestoresInAnotherPlace() throws IOException {
        Path backup = outside.resolve("muster-backup.tar.gz");
        Path restored = Files.createDirectory(outside.resolve("restored"));
        Child.run("tar", "--sparse", "-czf", backup, "-C", muster.data(), ".").succeeded();
        String token = muster.token();
        PrivateFiles.deleteTree(muster.data());
        Child.run("tar", "-xzpf", backup, "-C", restored).succeeded();

        muster = new Muster(launcher, restored).start(environment);
        muster.process().awaitOutput("Try next");

        assertThat(muster.token()).isEqualTo(token);
        assertThat(muster.process().out()).contains("Result: noncompliant", "Forbidden software is installed: dpkg");
        assertThat(muster.api().items("/endpoints/" + host + "/software")).isEqualTo(software);
        assertThat(muster.api().items("/endpoints/" + host + "/verdicts")).containsAll(verdicts);
        assertThat(muster.broker().values(Topics.VERDICTS, host)).hasSizeGreaterThan(verdicts.size() + 1);
    }

    private static String result() {
        return muster.api().get("/endpoints/" + host).json().path("result").asText();
    }

    private static ProcessHandle postmaster() throws IOException {
        String pid = Files.readAllLines(muster.data().resolve("postgres/data/postmaster.pid"))
                .get(0);
        return ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
    }
}
