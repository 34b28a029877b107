package io.muster.core.internal.subscription;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** One webhook's symmetric signing secret (Standard Webhooks 1.0.0, "Signature scheme"). */
public final class WebhookSecret {
    private static final String ALGORITHM = "HmacSHA256";

    private final byte[] secret;

    WebhookSecret(byte[] secret) {
        this.secret = secret;
    }

    /** Secrets derive from one key that the operator holds, so that none lies on a topic or in the database. */
    public static WebhookSecret derive(String key, String subscriptionId) {
        return new WebhookSecret(mac(key.getBytes(UTF_8)).doFinal(("webhook/1/" + subscriptionId).getBytes(UTF_8)));
    }

    /** The secret as the receiver's library takes it. */
    public String reveal() {
        return "whsec_" + Base64.getEncoder().encodeToString(secret);
    }

    /** The value of the webhook-signature header. */
    public String sign(String id, Instant timestamp, byte[] body) {
        Mac mac = mac(secret);
        mac.update((id + "." + timestamp.getEpochSecond() + ".").getBytes(UTF_8));
        return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(body));
    }

    private static Mac mac(byte[] key) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(new SecretKeySpec(key, ALGORITHM));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java runtime has " + ALGORITHM, e);
        }
    }
}
