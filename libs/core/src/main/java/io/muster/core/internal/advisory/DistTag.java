package io.muster.core.internal.advisory;

import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The part of an Enterprise Linux version that says what it was built for, such as {@code el9_4}.
 *
 * @param minor such as "9.4", or empty
 * @param flavour what marks a line of builds beside the release's own, such as "sat" or "cloud"; empty for that one
 */
record DistTag(String major, String minor, String flavour) {
    private static final Pattern TAG = Pattern.compile(
            "(?:\\.module[+_]el(\\d+)(?:\\.(\\d+))?[\\w.]*\\+\\d+\\+\\p{XDigit}+|[._]el(\\d+)(?:_(\\d+))?)");
    private static final Pattern WORD = Pattern.compile("\\p{Alpha}+");
    /** A rebuild marks the packages that it had to change. */
    private static final Set<String> REBUILDS = Set.of("alma", "rocky");

    static Optional<DistTag> of(String version) {
        String release = version.substring(version.lastIndexOf('-') + 1);
        Matcher tag = TAG.matcher(release);
        if (!tag.find()) {
            return Optional.empty();
        }
        int group = tag.group(1) == null ? 3 : 1;
        String flavour = WORD.matcher(release.substring(tag.end()))
                .results()
                .map(MatchResult::group)
                .filter(word -> !REBUILDS.contains(word))
                .findFirst()
                .orElse("");
        String major = tag.group(group);
        return Optional.of(
                new DistTag(major, tag.group(group + 1) == null ? "" : major + "." + tag.group(group + 1), flavour));
    }

    static String flavourOf(String version) {
        return of(version).map(DistTag::flavour).orElse("");
    }

    static String minorOf(String version) {
        return of(version).map(DistTag::minor).orElse("");
    }
}
