package io.muster.e2e.health;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.health.Statements.OK;
import static io.muster.e2e.health.Statements.answer;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.testing.Outside;
import java.util.HexFormat;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class SohOverHttpIT {
    private final Muster muster = Muster.shared();
    private final String machine = Scratch.name("pc");
    private final String endpoint = "/endpoints/soh:" + machine;

    @Test
    void answersWithTheSohrAndStoresTheVerdictUnderTheClaimedName() {
        Api.Response response =
                post(Statements.firewallOff(machine.toUpperCase(Locale.ROOT))).expect(200);

        assertThat(HexFormat.of().formatHex(response.bytes())).contains(answer("c0ff0001", OK));
        assertThat(response.header("Muster-Result")).isEqualTo("noncompliant");
        eventually(() -> {
            JsonNode verdicts =
                    muster.api().get(endpoint + "/verdicts").expect(200).json().path("items");
            assertThat(verdicts.findValuesAsText("id")).contains(response.header("Muster-Verdict"));
            assertThat(verdicts.findValuesAsText("rule")).contains("firewall");
        });
    }

    @Test
    void judgesAStoredStatementAgainUnderAPolicyImportedFromNps() {
        post(Statements.firewallOff(machine)).expect(200);
        String imported = muster.cli("policy", "import-nps", Outside.project().resolve("docs/examples/nps.reg"))
                .succeeded();

        try (Muster.PolicyInUse inUse = muster.usePolicy(imported)) {
            eventually(() -> {
                JsonNode latest =
                        muster.api().get(endpoint + "/verdicts").json().at("/items/0");
                assertThat(latest.path("policyVersion").asLong()).isEqualTo(inUse.version());
                assertThat(latest.findValuesAsText("rule")).containsExactly("securityUpdates");
            });
        }
    }

    @Test
    void namesTheOffsetAndCauseOfAnUnreadableEnvelope() {
        String detail = post("00070009").expect(400).json().path("detail").asText();

        assertThat(detail).contains("offset 2", "outer length says 9 bytes");
        post("").expect(400);
    }

    @Test
    void takesTheLargestStatementAndNoMore() {
        String other = "00020004000137f0";
        int room = (64 << 10) - Statements.envelope(machine, other + "00060000").length() / 2;
        String largest = Statements.envelope(machine, other + Statements.tlv(6, "ab".repeat(room)));

        assertThat(post(largest).expect(200).header("Muster-Result")).isEqualTo("unknown");
        post(largest + "00").expect(413);
    }

    @Test
    void needsAToken() {
        muster.anonymous()
                .post("/soh", HexFormat.of().parseHex(Statements.healthy(machine)))
                .expect(401);
    }

    private Api.Response post(String hex) {
        return muster.api().post("/soh", HexFormat.of().parseHex(hex));
    }
}
