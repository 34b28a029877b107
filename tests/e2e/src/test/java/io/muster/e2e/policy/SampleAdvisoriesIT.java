package io.muster.e2e.policy;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.ScratchAgent;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Debian's real advisories against inventories that the real agent reports, with dpkg as the judge. */
class SampleAdvisoriesIT {
    private static DpkgOracle dpkg;

    private final Muster muster = Muster.shared();

    @BeforeAll
    static void importSamples() throws IOException {
        Path samples = Outside.shared("samples/osv");
        dpkg = new DpkgOracle(samples.resolve("debian"));
        Muster.shared().cli("advisories", "import", samples).finish("").succeeded();
        Muster.shared().freshenAdvisories();
    }

    /** The database is read as Debian 12's whatever the machine runs, since the samples are for that release. */
    @Test
    void thisMachinesMatchesAreDpkgs() throws Exception {
        ScratchAgent agent = new ScratchAgent(muster, "this-machine");
        Outside.program("dpkg-query");
        agent.system().write("var/lib/dpkg/status", Files.readString(Path.of("/var/lib/dpkg/status")));

        assertThat(matches(agent))
                .isEqualTo(dpkg.matches(agent.system().root(), "Debian:12"))
                .contains("CVE-2011-3374 apt null");
    }

    @Test
    void anOldInventorysMatchesAreDpkgs() throws Exception {
        ScratchAgent agent = new ScratchAgent(muster, "old");
        agent.system()
                .install("perl-base", "5.36.0-7", "perl")
                .install("bsdutils", "1:2.38.1-5+deb12u1", "util-linux (2.38.1-5+deb12u1)")
                .install("mount", "2.38.1-5+b1", "util-linux (2.38.1-5)")
                .install("libc6", "2.36-9+deb12u3", "glibc")
                .install("libssl3", "3.0.11-1~deb12u1", "openssl")
                .install("openssh-server", "1:9.2p1-2", "openssh")
                .install("curl", "7.88.1-10+deb12u5")
                .install("less", "590-2")
                .install("git", "1:2.39.2-1.1")
                .install("zlib1g", "1:1.2.13.dfsg-1", "zlib")
                .install("libsystemd0", "252.6-1", "systemd");

        assertThat(matches(agent))
                .isEqualTo(dpkg.matches(agent.system().root(), "Debian:12"))
                .contains("CVE-2023-31484 perl-base null", "DSA-5650-1 mount 2.38.1-5+deb12u1")
                .noneMatch(match -> match.contains("bsdutils") || match.contains("curl"));
        assertThat(muster.api().items("/vulnerabilities/cve-2024-6387/endpoints"))
                .filteredOn(exposed -> exposed.path("endpoint").asText().equals(agent.name()))
                .flatMap(exposed -> exposed.findValuesAsText("comparison"))
                .containsOnly("1:9.2p1-2 < 1:9.2p1-2+deb12u3");
    }

    private Set<String> matches(ScratchAgent agent) {
        agent.once().succeeded();
        String route = "/endpoints/" + agent.name() + "/vulnerabilities";
        eventually(
                () -> assertThat(muster.api().get(route).json().path("checked").asInt())
                        .isPositive());
        Set<String> matches = new TreeSet<>();
        for (JsonNode found : muster.api().items(route)) {
            List<String> ids = new ArrayList<>(List.of(found.path("advisory").asText()));
            found.path("aliases").forEach(alias -> ids.add(alias.asText()));
            ids.retainAll(dpkg.ids());
            for (String id : ids) {
                found.path("software")
                        .forEach(software -> matches.add(id + " "
                                + software.path("name").asText() + " "
                                + found.path("fixedVersion").textValue()));
            }
        }
        return matches;
    }
}
