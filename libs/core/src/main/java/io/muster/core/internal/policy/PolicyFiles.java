package io.muster.core.internal.policy;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** What an author of policies starts from. */
public final class PolicyFiles {
    /** The JSON Schema of a policy, for editors. {@link PolicyReader} has the last word. */
    public static final String SCHEMA = load("policy.schema.json");

    /** {@link Policy#DEFAULTS} as YAML, with examples in comments. */
    public static final String STARTER = load("starter.yaml");

    private PolicyFiles() {}

    private static String load(String name) {
        try (InputStream file = Objects.requireNonNull(PolicyFiles.class.getResourceAsStream(name), name)) {
            return new String(file.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
