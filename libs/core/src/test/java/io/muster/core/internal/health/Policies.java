package io.muster.core.internal.health;

import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.PolicyReader;
import java.util.HashMap;
import java.util.Map;

/** Policies as an operator writes them. The tables use each one many times, so it is read once. */
final class Policies {
    private static final Map<String, Policy> READ = new HashMap<>();

    private Policies() {}

    static Policy of(String yaml) {
        return READ.computeIfAbsent(yaml, PolicyReader::read);
    }

    static Policy health(String keys) {
        return of("health: {" + keys + "}");
    }
}
