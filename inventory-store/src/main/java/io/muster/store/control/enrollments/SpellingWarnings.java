package io.muster.store.control.enrollments;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.software.CaseWarnings;
import io.muster.core.internal.software.LetterCase;
import io.muster.store.control.policy.Policies;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Warns when an endpoint's name or labels differ only by letter case from another's, or from the policy's. */
@Singleton
public final class SpellingWarnings {
    private static final Logger LOG = Logger.getLogger(SpellingWarnings.class);
    private static final int MOST_NAMES = 5;
    private static final int MOST_LABELS = 5;

    /** A label can be on the whole fleet. Among this many endpoints, its usual spelling shows. */
    private static final int SAMPLE = 20;

    private record OfVersion(long version, CaseWarnings warnings) {}

    private final Policies policies;
    private volatile @Nullable OfVersion lastUsed;

    SpellingWarnings(Policies policies) {
        this.policies = policies;
    }

    public List<String> of(Sql sql, String name) {
        Map<String, String> labels = Labels.read(sql, name);
        List<String> warnings = new ArrayList<>(ofPolicy(sql, name, labels));
        for (String other : similarNames(sql, name)) {
            warnings.add("The name \"" + name + "\" differs only by letter case from \"" + other
                    + "\", which is another endpoint. If they are one machine, delete one of the two.");
        }
        new TreeMap<>(labels)
                .entrySet().stream()
                        .flatMap(label -> similarLabel(sql, name, label.getKey(), label.getValue()).stream())
                        .limit(MOST_LABELS)
                        .forEach(warnings::add);
        return warnings;
    }

    /** For changes whose answer cannot carry the warnings. */
    public void log(Sql sql, String name) {
        of(sql, name).forEach(warning -> LOG.warnf("Letter case: endpoint=%s warning=%s", name, warning));
    }

    private List<String> ofPolicy(Sql sql, String name, Map<String, String> labels) {
        Policies.Reading reading = policies.read(sql);
        if (reading.fault() != null) {
            // A later release may have stored it. That must not keep an endpoint from being enrolled.
            return List.of("The policy in force cannot be read, so this endpoint was not compared with it.");
        }
        ActivePolicy active = reading.active();
        OfVersion known = lastUsed;
        if (known == null || known.version() != active.version()) {
            known = new OfVersion(active.version(), new CaseWarnings(active.policy(), Instant.now()));
            lastUsed = known;
        }
        return known.warnings().of(name, labels);
    }

    private static List<String> similarNames(Sql sql, String name) {
        String folded = LetterCase.fold(name);
        return sql.statement("""
                SELECT id FROM endpoint WHERE case_key(id) = case_key(:name) COLLATE "C"
                UNION SELECT id FROM enrollment WHERE case_key(id) = case_key(:name) COLLATE "C" AND revoked_at IS NULL
                ORDER BY id
                """).bind("name", name).list(row -> row.text("id")).stream()
                .filter(other -> !other.equals(name) && LetterCase.fold(other).equals(folded))
                .limit(MOST_NAMES)
                .toList();
    }

    private static Optional<String> similarLabel(Sql sql, String name, String key, String value) {
        String own = key + "=\"" + value + '"';
        return sql
                .statement("""
                SELECT l.key || '="' || l.value || '"' AS label
                FROM (SELECT labels FROM profile
                      WHERE case_key(labels::text)::jsonb @> case_key(:label)::jsonb AND id <> :name LIMIT :sample) p,
                    jsonb_each_text(p.labels) l
                """)
                .bind("label", StoredJson.write(Map.of(key, value)))
                .bind("name", name)
                .bind("sample", SAMPLE)
                .list(row -> row.text("label"))
                .stream()
                .filter(other -> !other.equals(own) && LetterCase.fold(other).equals(LetterCase.fold(own)))
                .min(Comparator.naturalOrder())
                .map(other -> "The label " + own + " differs only by letter case from " + other
                        + " on another endpoint. Spell them alike, or a rule will match only one.");
    }
}
