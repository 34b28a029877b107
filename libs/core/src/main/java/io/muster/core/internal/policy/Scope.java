package io.muster.core.internal.policy;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The endpoints that a rule, an exception or an age is for: those that meet every part that is not empty.
 *
 * @param labels for each label, the values of which the endpoint must have one
 * @param os in lower case
 */
public record Scope(List<Glob> endpoints, Map<String, List<Glob>> labels, List<Glob> os) {

    public Scope {
        endpoints = List.copyOf(endpoints);
        labels = Collections.unmodifiableMap(new TreeMap<>(labels));
        os = List.copyOf(os);
    }
}
