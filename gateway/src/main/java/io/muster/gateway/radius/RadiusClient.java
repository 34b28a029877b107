package io.muster.gateway.radius;

import static java.nio.charset.StandardCharsets.UTF_8;

/** A NAS or proxy that may ask. {@link RadiusSettings.Client} explains the fields. */
record RadiusClient(String name, String secret, boolean unsigned, boolean authenticates) {
    byte[] secretBytes() {
        return secret.getBytes(UTF_8);
    }

    @Override
    public String toString() {
        return name;
    }
}
