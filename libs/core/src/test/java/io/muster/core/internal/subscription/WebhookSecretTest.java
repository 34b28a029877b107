package io.muster.core.internal.subscription;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;

/** The expected values were computed with Python's hmac module. */
class WebhookSecretTest {
    private final WebhookSecret secret = WebhookSecret.derive("the-key", "sub-1");

    @Test
    void aSecretDependsOnTheKeyAndTheSubscriptionAndNeverChanges() {
        assertThat(secret.reveal())
                .isEqualTo("whsec_sEQD8jMLkjsOPPUISU9bhqcj3KS05/R3H08Av37im4E=")
                .isNotEqualTo(WebhookSecret.derive("the-key", "sub-2").reveal())
                .isNotEqualTo(WebhookSecret.derive("other-key", "sub-1").reveal());
    }

    @Test
    void signsTheIdTheTimeAndTheBody() {
        assertThat(secret.sign("evt-1", Instant.ofEpochSecond(1_700_000_000), "{\"a\":1}".getBytes(UTF_8)))
                .isEqualTo("v1,xj7FzbGPrfLDvXtBp/LLXbeDwxyYycfzM4yg3cIOebI=");
    }
}
