package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.policy.Policy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Tells which of a policy's globs miss one endpoint only by letter case. Made once, and used from any thread. */
public final class CaseWarnings {
    /** One part of a scope, with its key and globs folded. */
    private record Wanted(String owner, ScopePart part, String key, List<Glob> folded) {
        boolean missesByCase(String endpoint, Map<String, String> labels, String foldedEndpoint, List<Label> own) {
            String label = part.label();
            if (label == null) {
                return Glob.anyMatches(folded, foldedEndpoint) && !Glob.anyMatches(part.globs(), endpoint);
            }
            String value = labels.get(label);
            return (value == null || !Glob.anyMatches(part.globs(), value))
                    && own.stream().anyMatch(each -> each.key().equals(key) && Glob.anyMatches(folded, each.value()));
        }
    }

    private record Label(String key, String value) {}

    private final List<Wanted> wanted = new ArrayList<>();

    /** Leaves out the exceptions that have expired by this time. */
    public CaseWarnings(Policy policy, Instant now) {
        for (NamedScope named : NamedScope.all(policy, now)) {
            for (ScopePart part : ScopePart.of(named.scope())) {
                wanted.add(new Wanted(
                        named.owner(),
                        part,
                        LetterCase.fold(Objects.requireNonNullElse(part.label(), "")),
                        part.globs().stream().map(LetterCase::fold).toList()));
            }
        }
    }

    /** Each part of a scope counts by itself, since the endpoint's other labels and its system may be still to come. */
    public List<String> of(String endpoint, Map<String, String> labels) {
        String foldedEndpoint = LetterCase.fold(endpoint);
        List<Label> own = labels.entrySet().stream()
                .map(label -> new Label(LetterCase.fold(label.getKey()), LetterCase.fold(label.getValue())))
                .toList();
        Warnings warnings = new Warnings();
        for (Wanted each : wanted) {
            if (each.missesByCase(endpoint, labels, foldedEndpoint, own)) {
                warnings.add(Warnings.Kind.LETTER_CASE, each.part().missesByCase(each.owner(), endpoint, labels, 0));
            }
        }
        return warnings.toList();
    }
}
