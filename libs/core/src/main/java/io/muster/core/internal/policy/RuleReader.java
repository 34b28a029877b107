package io.muster.core.internal.policy;

import io.muster.core.internal.advisory.Severity;
import io.muster.core.internal.version.VersionRange;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/** Reads the {@code software} list. */
final class RuleReader {
    static final List<String> KEYS = List.of(
            "id", "forbid", "require", "vulnerable", "endpoints", "labels", "os", "mode", "remediation", "exceptions");
    static final List<String> SELECTOR_KEYS = List.of("name", "softwareId", "version");
    static final List<String> VULNERABLE_KEYS =
            List.of("severity", "fixAvailable", "grace", "ignoreUnrated", "allowPartialCoverage", "ignorePaidFixes");
    static final List<String> EXCEPTION_KEYS = List.of("endpoints", "labels", "os", "advisories", "reason", "expires");

    /** The keys that name a kind of rule, each with the reader of its section. */
    private static final Map<String, Function<Section, Condition>> CONDITIONS = Map.of(
            "forbid", rule -> new Condition.Forbid(selector(rule.section("forbid", SELECTOR_KEYS))),
            "require", rule -> new Condition.Require(selector(rule.section("require", SELECTOR_KEYS))),
            "vulnerable", rule -> vulnerable(rule.section("vulnerable", VULNERABLE_KEYS)));

    private static final int LONGEST_ID = 200;
    private static final int LONGEST_TEXT = 2000;

    private final Map<String, Integer> lineById = new HashMap<>();
    private int position;

    private RuleReader() {}

    static List<Rule> rules(Section top) {
        return top.sections("software", KEYS, Policy.MAX_RULES, new RuleReader()::rule);
    }

    private Optional<Rule> rule(Section rule) {
        position++;
        String id = rule.value("id", Values.text(LONGEST_ID)).orElse("rule-" + position);
        Integer earlier = lineById.putIfAbsent(id, rule.line());
        if (earlier != null) {
            rule.refuse("id", Words.quoted(id) + " is already the ID of the rule on line " + earlier);
        }
        Scope scope = scope(rule);
        Rule.Mode mode = rule.choice("mode", Rule.Mode.class).orElse(Rule.Mode.ENFORCE);
        Optional<String> remediation = rule.value("remediation", Values.text(LONGEST_TEXT));
        List<Exemption> exceptions = rule.sections(
                "exceptions", EXCEPTION_KEYS, Integer.MAX_VALUE, entry -> exemption(entry, rule.has("vulnerable")));
        return condition(rule)
                .map(condition -> new Rule(id, condition, scope, mode, remediation.orElse(null), exceptions));
    }

    private static Optional<Condition> condition(Section rule) {
        List<String> given =
                rule.keys().stream().filter(CONDITIONS::containsKey).toList();
        if (given.isEmpty()) {
            rule.lacks("one of forbid, require and vulnerable");
            return Optional.empty();
        }
        if (given.size() > 1) {
            rule.refuse(given.get(1), "cannot be in one rule with " + given.get(0) + "; write two rules");
        }
        return Optional.of(Objects.requireNonNull(CONDITIONS.get(given.get(0))).apply(rule));
    }

    private static Condition.Selector selector(Section section) {
        if (!section.has("name") && !section.has("softwareId")) {
            section.lacks("a name or a softwareId");
        }
        return new Condition.Selector(
                section.value("name", Values::glob).orElse(null),
                section.value("softwareId", Values::glob).orElse(null),
                section.value(
                                "version",
                                Values.text(Glob.MAX_LENGTH)
                                        .andThen(Values::typed)
                                        .andThen(VersionRange::parse))
                        .orElse(null));
    }

    private static Condition vulnerable(Section section) {
        return new Condition.Vulnerable(
                section.choice("severity", Severity.class).orElse(null),
                section.flag("fixAvailable", false),
                section.value("grace", Values::duration).orElse(Duration.ZERO),
                section.flag("ignoreUnrated", false),
                section.flag("allowPartialCoverage", false),
                section.flag("ignorePaidFixes", false));
    }

    private static Optional<Exemption> exemption(Section entry, boolean ofAdvisories) {
        if (!entry.has("reason")) {
            entry.lacks("a reason");
        }
        if (!entry.has("expires")) {
            entry.lacks("expires, the time at which it ends");
        }
        if (entry.has("advisories") && !ofAdvisories) {
            entry.refuse("advisories", "is only for the exceptions of a vulnerable rule");
        }
        Scope scope = scope(entry);
        List<Glob> advisories = globs(entry, "advisories", text -> Values.glob(text.toUpperCase(Locale.ROOT)));
        Optional<String> reason = entry.value("reason", Values.text(LONGEST_TEXT));
        Optional<Instant> expires = entry.value("expires", Values::time);
        return reason.flatMap(why -> expires.map(end -> new Exemption(scope, advisories, why, end)));
    }

    static Scope scope(Section section) {
        Section labels = section.section("labels", List.of());
        Map<String, List<Glob>> wanted = new HashMap<>();
        labels.keys().forEach(label -> wanted.put(label, globs(labels, label, Values::glob)));
        refuseEmpty(section, "labels");
        return new Scope(
                globs(section, "endpoints", Values::glob),
                wanted,
                globs(section, "os", text -> Values.glob(text.toLowerCase(Locale.ROOT))));
    }

    private static List<Glob> globs(Section section, String key, Function<String, Glob> parser) {
        refuseEmpty(section, key);
        return section.values(key, parser);
    }

    /** An empty list could mean all or none, and the wrong guess would except a fleet or quarantine one. */
    private static void refuseEmpty(Section section, String key) {
        if (section.isEmpty(key)) {
            section.refuse(key, "is empty; leave the key out to mean all");
        }
    }
}
