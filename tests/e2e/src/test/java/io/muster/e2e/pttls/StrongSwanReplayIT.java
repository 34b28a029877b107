package io.muster.e2e.pttls;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.protocol.patnc.AssessmentResult.COMPLIANT;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.PaType;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.testing.Pem;
import io.muster.testing.PtTlsSocket;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sessions recorded from strongSwan 6.0.6, replayed against a running Muster. */
class StrongSwanReplayIT {
    private final Muster muster = Muster.shared();
    private final String name = Scratch.name("strongswan");
    private final String password = muster.enroll(name);

    /** The digests, of the sorted identifiers, were worked out from the recordings without Muster's decoders. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a-inventory-cert, 99, 763, 0855a0e3303d6c30",
        "b-inventory-sasl-plain, 99, 763, 0855a0e3303d6c30",
        "c-targeted-tags, 99, 764, 724d482873735415",
        "d-events, 99, 766, a9427354df4f35b7",
        "e-subscription, 99, 765, 31ff5e01b582b0ec",
        "f1-segmented-small, 99, 763, 0855a0e3303d6c30",
        "f2-segmented-default-size, 99, 419, b9d01049249d020d",
        "g1-error-no-events, 99, 763, 0855a0e3303d6c30",
        "g2-error-subscription-denied, 99, 10, 2c925215c878b383",
        "i-scripted-server-requests, 2, 10, 2bf43cb1cbcafc25"
    })
    void endsWithItsInventoryStoredAndItsVerdictsPublished(String recording, int batches, int records, String digest)
            throws IOException {
        Replay replay = new Replay(recording).keep(batches);

        List<Told> results = play(replay);

        assertThat(results).hasSize(replay.summary().get("results").size()).allSatisfy(told -> {
            assertThat(told.expect(COMPLIANT).access()).isEqualTo(AccessRecommendation.ALLOWED);
            assertThat(Session.attributes(told.batch(), PaType.SWIMA)).containsExactly(COMPLIANT.toAttribute());
        });
        assertThat(muster.broker().values(Topics.VERDICTS, name))
                .filteredOn(verdict -> !verdict.getRejudged())
                .extracting(Verdict::getResult)
                .hasSameSizeAs(results)
                .containsOnly(Result.COMPLIANT);
        eventually(() -> {
            List<String> stored = software().stream()
                    .map(item -> item.get("softwareId").asText() + "\n")
                    .sorted()
                    .toList();
            assertThat(stored.size()).isEqualTo(records);
            byte[] hash = MessageDigest.getInstance("SHA-256")
                    .digest(String.join("", stored).getBytes(UTF_8));
            assertThat(HexFormat.of().formatHex(hash)).startsWith(digest);
        });
        JsonNode endpoint = muster.api().get("/endpoints/" + name).expect(200).json();
        assertThat(endpoint.at("/os/product")).isEqualTo(replay.summary().get("os_product"));
        assertThat(endpoint.at("/os/version")).isEqualTo(replay.summary().get("os_version"));
        assertThat(endpoint.get("deviceId")).isEqualTo(replay.summary().get("device_id"));
    }

    @Test
    void aRuleOnNamesFetchesTagsAndIsInDoubtWithoutThem() {
        try (Muster.PolicyInUse policy =
                muster.usePolicy("software: [{forbid: {name: telnetd}, endpoints: [%s]}]".formatted(name))) {
            eventually(() -> play(new Replay("c-targeted-tags")).get(0).expect(AssessmentResult.UNKNOWN));
            assertThat(muster.broker().values(Topics.VERDICTS, name))
                    .last()
                    .extracting(Verdict::getPolicyVersion)
                    .isEqualTo(policy.version());
        }

        eventually(() -> assertThat(software())
                .filteredOn(item -> item.hasNonNull("version"))
                .extracting(item ->
                        item.get("name").asText() + " " + item.get("version").asText())
                .containsExactlyInAnyOrder(
                        "bash 5.2.15-2+b8",
                        "hostname 3.23+nmu1",
                        "libstdc++6 12.2.0-14+deb12u1",
                        "zlib1g 1:1.2.13.dfsg-1",
                        "Example Editor 4.2.0"));
    }

    @Test
    void pushesBecomeChanges() throws IOException {
        play(new Replay("e-subscription"));

        eventually(() -> assertThat(muster.api().items("/endpoints/" + name + "/changes"))
                .extracting(change ->
                        change.get("eid").asText() + " " + change.get("action").asText())
                .containsExactlyInAnyOrder("15 created", "15 created", "16 created", "16 deleted", "16 deleted"));
    }

    @Test
    void aClientWithoutASwimaCollectorIsNotLetIn() throws IOException {
        Told told = play(new Replay("h-packages-quarantine")).get(0).expect(AssessmentResult.ERROR);

        assertThat(told.access()).isEqualTo(AccessRecommendation.QUARANTINED);
        assertThat(told.reasons()).singleElement().asString().contains("no software inventory collector answered");
    }

    private List<Told> play(Replay replay) {
        PtTlsSocket socket = PtTlsSocket.connect(muster.ptTlsPort(), Pem.trusting(muster.ca()), "127.0.0.1", "TLSv1.2");
        try (Session session = Session.open(socket, name, password)) {
            List<Told> results = replay.play(session);
            assertThat(socket.receive())
                    .as("strongSwan waits for the server to hang up")
                    .isEmpty();
            return results;
        }
    }

    private List<JsonNode> software() {
        return muster.api().items("/endpoints/" + name + "/software");
    }
}
