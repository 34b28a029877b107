package io.muster.core.internal.software;

import io.muster.core.internal.policy.Condition.Selector;
import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the records of one inventory that a selector picks. One pass files the records under the policy's keywords;
 * a rule then looks only at those under its own, and stops when it has enough.
 */
final class Search {
    /** A finding names a few records and says whether there are more. */
    static final int ENOUGH = 6;

    /** The records to look at, by their tag's type. */
    enum Among {
        ALL,
        /** Those that stand for installed software: primary tags, and records without a readable tag. */
        INSTALLATIONS,
        /** Patch, supplemental and corpus tags. */
        OTHER_TAGS;

        boolean includes(Software item) {
            return this == ALL || item.getTagType().orElse("primary").equals("primary") == (this == INSTALLATIONS);
        }
    }

    private record Question(Selector selector, Among among) {}

    private final SelectorIndex index;
    private final Map<String, Candidates> byName = new HashMap<>();
    private final Map<String, Candidates> byIdentifier = new HashMap<>();
    private final Map<Question, List<Software>> answers = new HashMap<>();
    private final Candidates unnamed;
    private final Candidates none;

    Search(SelectorIndex index, Scanner scanner, List<Software> software, VersionOrder order) {
        this.index = index;
        unnamed = new Candidates(order);
        none = new Candidates(order);
        Function<String, Candidates> empty = keyword -> new Candidates(order);
        for (Software item : software) {
            if (item.getName().isEmpty()) {
                unnamed.add(item);
            }
            SelectorIndex.Keywords keywords = scanner.keywords(item);
            for (String keyword : keywords.inName()) {
                byName.computeIfAbsent(keyword, empty).add(item);
            }
            for (String keyword : keywords.inIdentifier()) {
                byIdentifier.computeIfAbsent(keyword, empty).add(item);
            }
        }
    }

    /** Up to {@link #ENOUGH} records that certainly match. */
    List<Software> matching(Selector selector, Among among) {
        Candidates candidates = narrowest(selector);
        if (candidates.size() == 0) {
            return List.of();
        }
        return answers.computeIfAbsent(new Question(selector, among), question -> {
            List<Software> found = new ArrayList<>();
            Predicate<Software> collect = item -> {
                if (found.size() < ENOUGH
                        && among.includes(item)
                        && globsMatch(selector, item)
                        && !found.contains(item)) {
                    found.add(item);
                }
                return found.size() < ENOUGH;
            };
            if (selector.version() == null) {
                candidates.visit(collect);
            } else {
                candidates.visit(selector.version(), collect);
            }
            return found;
        });
    }

    /** A record that might match but lacks the name or the version to tell by. */
    Optional<Software> doubtful(Selector selector, Among among) {
        Glob identifier = selector.softwareId();
        if (selector.name() != null) {
            for (Software item : (identifier == null ? unnamed : identified(identifier)).unnamed()) {
                if (among.includes(item) && matches(identifier, item.getSoftwareId())) {
                    return Optional.of(item);
                }
            }
        }
        // A supplemental tag adds to another record, which has the version.
        return selector.version() == null
                ? Optional.empty()
                : narrowest(selector).unversioned().stream()
                        .filter(item ->
                                among.includes(item) && globsMatch(selector, item) && !isTag(item, "supplemental"))
                        .findFirst();
    }

    private Candidates narrowest(Selector selector) {
        Glob name = selector.name();
        Glob identifier = selector.softwareId();
        Candidates named =
                name == null ? none : byName.getOrDefault(index.names().keyword(name), none);
        if (identifier == null) {
            return named;
        }
        Candidates identified = identified(identifier);
        return name != null && named.size() < identified.size() ? named : identified;
    }

    private Candidates identified(Glob identifier) {
        return byIdentifier.getOrDefault(index.identifiers().keyword(identifier), none);
    }

    private static boolean globsMatch(Selector selector, Software item) {
        return matches(selector.name(), item.getName().orElse(null))
                && matches(selector.softwareId(), item.getSoftwareId());
    }

    private static boolean matches(@Nullable Glob glob, @Nullable String text) {
        return glob == null || (text != null && glob.matches(text));
    }

    private static boolean isTag(Software item, String type) {
        return type.equals(item.getTagType().orElse(null));
    }
}
