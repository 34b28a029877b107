package io.muster.e2e.services;

import io.muster.e2e.harness.Api;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Signs access tokens as an OpenID provider would. A service is given its public key, and so needs no server. */
final class IdentityProvider {
    private final KeyPair keys;

    IdentityProvider() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        keys = generator.generateKeyPair();
    }

    Map<String, String> settings() {
        String key = Base64.getEncoder().encodeToString(keys.getPublic().getEncoded());
        return Map.of("quarkus.oidc.tenant-enabled", "true", "quarkus.oidc.public-key", key);
    }

    String token(String group) throws IOException, GeneralSecurityException {
        return token(group, Map.of());
    }

    String token(String group, Map<String, Object> otherClaims) throws IOException, GeneralSecurityException {
        long now = Instant.now().getEpochSecond();
        Map<String, Object> claims = new HashMap<>(
                Map.of("sub", "user-1", "aud", "muster", "iat", now - 60, "exp", now + 600, "groups", List.of(group)));
        claims.putAll(otherClaims);
        String signed = encode(Api.JSON.writeValueAsBytes(Map.of("alg", "RS256", "typ", "JWT"))) + "."
                + encode(Api.JSON.writeValueAsBytes(claims));
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(keys.getPrivate());
        signature.update(signed.getBytes(StandardCharsets.US_ASCII));
        return signed + "." + encode(signature.sign());
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
