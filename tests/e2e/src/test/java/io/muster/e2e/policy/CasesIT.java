package io.muster.e2e.policy;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.testing.Outside;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Small systems that posture tools have judged wrongly, each reported by the real agent. */
@Tag("cluster")
class CasesIT {
    private static final List<String> BY_EXIT_STATUS = List.of("compliant", "noncompliant", "", "unknown", "error");

    private static Path cases;
    private static Muster muster;

    /** The cases' advisories are old, and their results assume that the feeds are fresh. */
    @BeforeAll
    static void start() {
        cases = Outside.shared("cases");
        Outside.program("rpmbuild");
        muster = new Muster(Muster.LAUNCHER, Scratch.directory("cases"))
                .start(Map.of("MUSTER_ADVISORIES_MAX_AGE", "36500d"), "--no-agent");
    }

    @AfterAll
    static void stop() {
        if (muster != null) {
            muster.close();
        }
    }

    static List<String> withResults() throws IOException {
        try (Stream<Path> all = Files.list(cases)) {
            return all.filter(folder -> Files.exists(folder.resolve("results.txt")))
                    .map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("withResults")
    void givesAResultThatIsRight(String name) throws IOException {
        Child run = prepare(name).once();

        assertThat(BY_EXIT_STATUS.get(run.status()))
                .as("%s", run)
                .isIn(List.of(Files.readString(cases.resolve(name + "/results.txt"))
                        .strip()
                        .split("\\s+")));
    }

    @Test
    void warnsOfABoundWithoutItsEpoch() throws IOException {
        assessed("18-epoch-in-policy");

        assertThat(muster.cli("policy", "check", cases.resolve("18-epoch-in-policy/policy.yaml"))
                        .finish("")
                        .toString())
                .contains("epoch", "1:9.2p1-2");
    }

    @Test
    void warnsOfANameThatARuleMissesByCase() throws IOException {
        prepare("19-upper-case-name");

        assertThat(muster.cli("enroll", "WEB-01").finish("").err()).contains("web-*", "case");
    }

    @Test
    void saysThatAFixNeedsUbuntuPro() throws IOException {
        String endpoint = assessed("28-pro-only-fix");

        assertThat(muster.cli("endpoints", "show", endpoint).succeeded()).contains("subscription to Ubuntu Pro");
        assertThat(muster.cli("vulnerabilities", "--endpoint", endpoint).succeeded())
                .contains("(needs Ubuntu Pro)");
    }

    @Test
    void aCveAndItsAdvisoryAreOneFindingOfOneSeverity() throws IOException {
        String endpoint = assessed("29-dsa-and-cve-twice");

        assertThat(muster.api().items("/endpoints/" + endpoint + "/vulnerabilities"))
                .map(found -> found.path("advisory") + " " + found.path("aliases") + " " + found.path("severity"))
                .containsExactly("\"DEBIAN-CVE-2099-1901\" [\"CVE-2099-1901\",\"DSA-9902-1\"] \"high\"");
        assertThat(muster.api().items("/vulnerabilities")).hasSize(1);
        assertThat(muster.api().items("/advisories"))
                .map(advisory -> advisory.path("severity").asText())
                .containsExactly("high", "high");
    }

    @Test
    void theBillOfMaterialsNamesTheSystemAndTheSources() throws IOException {
        String endpoint = assessed("30-sbom-for-other-scanners");

        assertThat(muster.api().get("/endpoints/" + endpoint + "/sbom").text())
                .contains("\"operating-system\"", "upstream=openssl");
    }

    /** Returns the endpoint's name once its inventory and its verdict are stored. */
    private static String assessed(String name) throws IOException {
        ScratchAgent agent = prepare(name);
        agent.once();
        eventually(() -> {
            assertThat(agent.storedSoftware()).isNotEmpty();
            assertThat(muster.api().items("/verdicts?endpoint=" + agent.name())).isNotEmpty();
        });
        return agent.name();
    }

    private static ScratchAgent prepare(String name) throws IOException {
        Path folder = cases.resolve(name);
        Api api = muster.api();
        api.items("/advisories")
                .forEach(old -> api.delete(
                                "/advisories/" + Api.encode(old.path("id").asText()))
                        .expect(204));
        String advisories = Files.readString(folder.resolve("advisories.json"));
        if (!Api.JSON.readTree(advisories).isEmpty()) {
            api.post("/advisories/import", advisories).expect(200);
        }
        muster.setPolicy(Files.readString(folder.resolve("policy.yaml")));
        ScratchAgent agent = new ScratchAgent(muster, "case");
        build(folder, agent.system());
        return agent;
    }

    private static void build(Path folder, ScratchSystem system) throws IOException {
        Path root = system.root();
        Files.delete(root.resolve("etc/os-release"));
        Files.delete(root.resolve("var/lib/dpkg/status"));
        try (Stream<Path> files = Files.walk(folder.resolve("root"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = root.resolve(folder.resolve("root").relativize(file));
                Files.createDirectories(copy.getParent());
                Files.write(copy, Files.readAllBytes(file));
            }
        }
        for (String[] link : rows(folder.resolve("links.txt"))) {
            Files.createSymbolicLink(root.resolve(link[0]), Path.of(link[1]));
        }
        for (String[] row : rows(folder.resolve("packages.txt"))) {

            String source = row[5].replaceFirst("(-[^-]+){2}\\.src\\.rpm$", "");
            String tags =
                    tag("Epoch", row[1]) + tag("Vendor", row[6].replace('_', ' ')) + tag("ModularityLabel", row[7]);
            system.rpmInstallFrom(source, row[0], row[2], row[3], tags);
        }
    }

    private static String tag(String name, String value) {
        return value.equals("-") ? "" : name + ": " + value + "\n";
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.exists(file)
                ? Files.readAllLines(file).stream()
                        .filter(line -> !line.isBlank() && !line.startsWith("#"))
                        .map(line -> line.strip().split("\\s+"))
                        .toList()
                : List.of();
    }
}
