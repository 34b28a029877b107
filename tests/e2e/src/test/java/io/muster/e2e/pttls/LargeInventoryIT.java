package io.muster.e2e.pttls;

import static io.muster.protocol.patnc.AssessmentResult.COMPLIANT;
import static io.muster.protocol.patnc.AssessmentResult.ERROR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.protocol.Bytes;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The largest inventories, through a broker that has Kafka's default message limit. */
@EnabledIfSystemProperty(named = "muster.large", matches = "true", disabledReason = "Set -Dmuster.large=true")
class LargeInventoryIT {
    private final Muster muster = Muster.shared();
    private final ScriptedEndpoint endpoint = ScriptedEndpoint.enroll(muster, "large");

    /** Every later change of policy would judge it again. */
    @AfterEach
    void forget() {
        endpoint.close();
        muster.api().delete("/endpoints/" + endpoint.name());
    }

    @Test
    void anInventoryHasUpTo100000Records() {
        for (int i = 0; i < 100_000; i++) {
            endpoint.install("package-" + i, "1." + i);
        }
        assessAndAwaitStore(100_000);
        assertThat(muster.api().items("/software?name=package-99999"))
                .singleElement()
                .satisfies(item -> assertThat(item.get("version").asText()).isEqualTo("1.99999"));

        Told told = endpoint.install("one-more", "1").assess().expect(ERROR);

        assertThat(told.reasons()).singleElement().asString().containsPattern("100,?000");
        assertThat(stored().at("/inventory/records").asInt()).isEqualTo(100_000);
    }

    @Test
    void aResponseOf40MibThatDoesNotCompressIsStored() {
        Random random = new Random(8412);
        for (int i = 0; i < 10; i++) {
            byte[] noise = new byte[4 << 20];
            random.nextBytes(noise);
            endpoint.install("noise-" + i, "example.org__noise-" + i, Bytes.wrap(noise));
        }
        assessAndAwaitStore(10);

        assertThat(endpoint.requests().get(0).identifiersOnly()).isFalse();
        assertThat(muster.api().items("/endpoints/" + endpoint.name() + "/software"))
                .extracting(item -> item.get("softwareId").asText())
                .containsExactlyInAnyOrderElementsOf(endpoint.softwareIds());
    }

    private void assessAndAwaitStore(int records) {
        endpoint.assess().expect(COMPLIANT);
        await().atMost(Child.TIMEOUT)
                .until(() -> stored().at("/inventory/records").asInt() == records);
    }

    private JsonNode stored() {
        return muster.api().get("/endpoints/" + endpoint.name()).json();
    }
}
