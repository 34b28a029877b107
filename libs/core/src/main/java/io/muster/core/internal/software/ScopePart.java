package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.policy.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of the parts of a scope in which letter case counts: its endpoints, or one of its labels.
 *
 * @param label null for the endpoints' names
 */
record ScopePart(@Nullable String label, List<Glob> globs) {
    static List<ScopePart> of(Scope scope) {
        List<ScopePart> parts = new ArrayList<>();
        if (!scope.endpoints().isEmpty()) {
            parts.add(new ScopePart(null, scope.endpoints()));
        }
        scope.labels().forEach((label, globs) -> parts.add(new ScopePart(label, globs)));
        return parts;
    }

    String describe() {
        return (label == null ? "the name " : "the label " + Warnings.shortened(label) + "=")
                + Warnings.listed(globs, Warnings::quoted);
    }

    /**
     * The warning that this part misses an endpoint only by letter case.
     *
     * @param others how many more it misses so
     */
    String missesByCase(String owner, String endpoint, Map<String, String> labels, int others) {
        String start = owner + " asks for " + describe() + " and misses the endpoint " + Warnings.quoted(endpoint);
        String more = others == 0 ? "" : ", and " + others + " more,";
        if (label == null) {
            return start + more + " only by letter case. Add that spelling to the policy, or enroll the endpoint"
                    + " under a name that matches.";
        }
        String key = LetterCase.fold(label);
        List<String> own = labels.entrySet().stream()
                .filter(entry -> LetterCase.fold(entry.getKey()).equals(key))
                .map(entry -> entry.getKey() + "=" + Warnings.quoted(entry.getValue()))
                .sorted()
                .toList();
        return start + " (" + Warnings.listed(own, text -> text) + ")" + more
                + " only by letter case. Spell the label alike on the endpoint and in the policy.";
    }
}
