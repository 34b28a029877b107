package io.muster.e2e.pttls;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Muster;

/** The smallest endpoint that there is something to show of. */
public final class OnePackage {
    private OnePackage() {}

    /** Returns it, still connected, once the store has its verdict and its inventory. */
    public static ScriptedEndpoint stored(Muster muster, String name, String version) {
        ScriptedEndpoint endpoint = ScriptedEndpoint.enroll(muster, "single").install(name, version);
        endpoint.assess();
        eventually(() -> {
            JsonNode stored = muster.api()
                    .get("/endpoints/" + endpoint.name())
                    .expect(200)
                    .json();
            assertThat(stored.at("/inventory/records").asInt()).isOne();
            assertThat(stored.path("verdicts")).isNotEmpty();
        });
        return endpoint;
    }
}
