package io.muster.core.internal.policy;

import io.muster.core.internal.advisory.Severity;
import io.muster.core.internal.version.VersionRange;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * What a rule asks of an endpoint's software. Tell the kinds apart with a {@link Visitor} or an abstract method, never
 * with {@code instanceof}: a rule that the judge skipped would pass everyone, so a new kind must not compile until it is
 * handled everywhere.
 */
public sealed interface Condition {
    /** Has one method for each kind, and no defaults. */
    interface Visitor {
        void visit(Forbid forbid);

        void visit(Require require);

        void visit(Vulnerable vulnerable);
    }

    void accept(Visitor visitor);

    /** The selectors that it looks software up by. They are indexed before any endpoint is judged. */
    List<Selector> selectors();

    /** How long after its publication an advisory starts to count. Empty when advisories make no difference. */
    Optional<Duration> advisoryGrace();

    /** No record may match. */
    record Forbid(Selector selector) implements Condition {
        @Override
        public void accept(Visitor visitor) {
            visitor.visit(this);
        }

        @Override
        public List<Selector> selectors() {
            return List.of(selector);
        }

        @Override
        public Optional<Duration> advisoryGrace() {
            return Optional.empty();
        }
    }

    /** At least one record must match. */
    record Require(Selector selector) implements Condition {
        @Override
        public void accept(Visitor visitor) {
            visitor.visit(this);
        }

        @Override
        public List<Selector> selectors() {
            return List.of(selector);
        }

        @Override
        public Optional<Duration> advisoryGrace() {
            return Optional.empty();
        }
    }

    /**
     * No package may have an advisory that meets all of these.
     *
     * @param severity the least that counts, or null for every advisory, rated or not
     * @param fixAvailable whether only advisories with a fixed version count
     * @param grace how long after its publication an advisory starts to count
     * @param ignoreUnrated whether an advisory with no severity passes, where it would be {@code unknown}
     * @param allowPartialCoverage whether packages that cannot be checked pass, where they would be {@code unknown}
     * @param ignorePaidFixes whether a vulnerability passes when its only fix needs a paid subscription
     */
    record Vulnerable(
            @Nullable Severity severity,
            boolean fixAvailable,
            Duration grace,
            boolean ignoreUnrated,
            boolean allowPartialCoverage,
            boolean ignorePaidFixes)
            implements Condition {
        @Override
        public void accept(Visitor visitor) {
            visitor.visit(this);
        }

        @Override
        public List<Selector> selectors() {
            return List.of();
        }

        @Override
        public Optional<Duration> advisoryGrace() {
            return Optional.of(grace);
        }
    }

    /** The records that meet every part given. It has a name, an identifier or both. */
    record Selector(
            @Nullable Glob name,
            @Nullable Glob softwareId,
            @Nullable VersionRange version) {

        /** The selector in words, for a finding. */
        public String describe() {
            StringJoiner words = new StringJoiner(" ");
            if (name != null) {
                words.add(name.toString());
            }
            if (version != null && name != null) {
                words.add(version.toString());
            }
            if (softwareId != null) {
                words.add((name == null ? "software " : "") + "with the identifier " + softwareId);
            }
            if (version != null && name == null) {
                words.add("and version " + version);
            }
            return words.toString();
        }
    }
}
