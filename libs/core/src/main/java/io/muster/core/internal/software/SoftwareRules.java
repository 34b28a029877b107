package io.muster.core.internal.software;

import io.muster.core.internal.advisory.AdvisoryIndex;
import io.muster.core.internal.advisory.Exposure;
import io.muster.core.internal.advisory.InventoryMatcher;
import io.muster.core.internal.inventory.MemoizedFilter;
import io.muster.core.internal.policy.Condition;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.Rule;
import io.muster.core.internal.software.Search.Among;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A policy's software rules, indexed once and then used for any number of endpoints, from any thread. */
public final class SoftwareRules {
    private final List<Rule> rules;
    private final SelectorIndex selectors;

    /** Stands for these rules in an inventory, which so does not keep them in memory. */
    private final Object filterKey = new Object();

    private SoftwareRules(List<Rule> rules) {
        this.rules = rules;
        selectors = new SelectorIndex(rules.stream()
                .flatMap(rule -> rule.condition().selectors().stream())
                .toList());
    }

    public static SoftwareRules of(Policy policy) {
        return new SoftwareRules(policy.software());
    }

    /** Judges an endpoint as of a time. The order of its records makes no difference. */
    public Evaluation evaluate(Subject subject, AdvisoryIndex advisories, Instant now) {
        return pass(advisories, now).evaluate(subject);
    }

    /** For judging many endpoints as of one time, on one thread. */
    public Pass pass(AdvisoryIndex advisories, Instant now) {
        return new Pass(advisories, now, new Scanner(selectors));
    }

    /** Gives the same answers as {@link #evaluate}, and examines software that endpoints share only once. */
    public final class Pass {

        private final InventoryMatcher advisories;
        private final Instant now;
        private final Scanner scanner;

        private Pass(AdvisoryIndex advisories, Instant now, Scanner scanner) {
            this.advisories = new InventoryMatcher(advisories, now);
            this.now = now;
            this.scanner = scanner;
        }

        /** A pass as of another time, on the same thread. It still knows which software the rules are about. */
        public Pass next(AdvisoryIndex advisories, Instant now) {
            return new Pass(advisories, now, scanner);
        }

        public Evaluation evaluate(Subject subject) {
            Platform platform = Platform.of(subject.system());
            ScopeMatcher scopes = new ScopeMatcher(subject.endpoint(), subject.labels(), platform);
            Lookups lookups = new Lookups(subject, platform);
            List<Finding> findings = new ArrayList<>();
            for (Rule rule : rules) {
                ScopeMatcher.Answer applies = scopes.test(rule.scope());
                if (applies == ScopeMatcher.Answer.NO) {
                    continue;
                }
                rule.condition()
                        .accept(new RuleJudge(lookups, now, new RuleFindings(rule, applies, scopes, now, findings)));
            }
            return new Evaluation(findings);
        }

        private List<Software> ofConcern(Subject subject) {
            Predicate<Software> remembered = item -> scanner.keywords(item).ofConcern();
            if (subject.records() instanceof MemoizedFilter records) {
                return records.filter(filterKey, remembered);
            }
            List<Software> software = new ArrayList<>();
            for (SoftwareRecord item : subject.records()) {
                if (remembered.test(item.getSoftware())) {
                    software.add(item.getSoftware());
                }
            }
            return software;
        }

        /** What the rules look up about one endpoint. Each part is worked out when the first rule needs it. */
        private final class Lookups {
            private final Subject subject;
            private final Platform platform;
            private @Nullable Search search;
            private @Nullable Exposure exposure;

            Lookups(Subject subject, Platform platform) {
                this.subject = subject;
                this.platform = platform;
            }

            Search search() {
                if (search == null) {
                    search = new Search(selectors, scanner, ofConcern(subject), platform.order());
                }
                return search;
            }

            Exposure exposure() {
                if (exposure == null) {
                    exposure = advisories.match(platform, subject.kernel(), software(subject));
                }
                return exposure;
            }
        }
    }

    /** Judges one rule on one endpoint. */
    private record RuleJudge(Pass.Lookups lookups, Instant now, RuleFindings found) implements Condition.Visitor {
        @Override
        public void visit(Condition.Forbid forbid) {
            forbid(forbid.selector(), lookups.search(), found);
        }

        @Override
        public void visit(Condition.Require require) {
            require(require.selector(), lookups.search(), found);
        }

        @Override
        public void visit(Condition.Vulnerable vulnerable) {
            VulnerabilityRule.judge(vulnerable, lookups.exposure(), now, found);
        }
    }

    private static List<Software> software(Subject subject) {
        return subject.records().stream().map(SoftwareRecord::getSoftware).toList();
    }

    private static void forbid(Condition.Selector selector, Search search, RuleFindings found) {
        List<Software> matches = search.matching(selector, Among.ALL);
        if (!matches.isEmpty()) {
            found.add(
                    Result.NONCOMPLIANT,
                    "Forbidden software is installed: " + listed(matches) + ".",
                    "Remove " + listed(matches) + ".",
                    matches.get(0));
        } else {
            search.doubtful(selector, Among.ALL).ifPresent(record -> doubt(selector, record, found));
        }
    }

    private static void require(Condition.Selector selector, Search search, RuleFindings found) {
        if (!search.matching(selector, Among.INSTALLATIONS).isEmpty()) {
            return;
        }
        Software doubtful = search.doubtful(selector, Among.INSTALLATIONS).orElse(null);
        if (doubtful != null) {
            doubt(selector, doubtful, found);
            return;
        }
        Condition.Selector anyVersion = new Condition.Selector(selector.name(), selector.softwareId(), null);
        List<Software> otherVersions = search.matching(anyVersion, Among.INSTALLATIONS);
        // Whoever sees these in the inventory will wonder why the rule fails.
        List<Software> otherTags = search.matching(otherVersions.isEmpty() ? anyVersion : selector, Among.OTHER_TAGS);
        found.add(
                Result.NONCOMPLIANT,
                "Required software is missing: " + selector.describe() + "."
                        + (otherVersions.isEmpty() ? "" : " Installed instead: " + listed(otherVersions) + ".")
                        + (otherTags.isEmpty()
                                ? ""
                                : " Only a primary tag shows that software is installed, so " + listed(otherTags)
                                        + " cannot count."),
                "Install " + selector.describe() + ".",
                otherVersions.isEmpty() ? null : otherVersions.get(0));
    }

    /** An identifier is never split to guess a name or a version, since strongSwan alters ':' and '+' in it. */
    private static void doubt(Condition.Selector selector, Software record, RuleFindings found) {
        String missing = selector.name() != null && record.getName().isEmpty() ? "name" : "version";
        found.add(
                Result.UNKNOWN,
                "Cannot tell whether " + selector.describe() + " is installed: the " + missing + " of "
                        + RuleFindings.shortened(record.getSoftwareId()) + " is not known.",
                "Have the endpoint's collector send a readable tag for that software.",
                record);
    }

    private static String listed(List<Software> matches) {
        String shown = matches.stream()
                .limit(Search.ENOUGH - 1)
                .map(item -> RuleFindings.shortened(item.getName().orElse(item.getSoftwareId())
                                + item.getVersion()
                                        .map(version -> " " + version)
                                        .orElse(""))
                        + (Among.OTHER_TAGS.includes(item)
                                ? " (a " + item.getTagType().orElseThrow() + " tag)"
                                : ""))
                .distinct()
                .collect(Collectors.joining(", "));
        return matches.size() < Search.ENOUGH ? shown : shown + " and more";
    }
}
