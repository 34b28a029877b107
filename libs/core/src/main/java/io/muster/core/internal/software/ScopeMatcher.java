package io.muster.core.internal.software;

import io.muster.core.internal.policy.Glob;
import io.muster.core.internal.policy.Scope;
import io.muster.core.internal.version.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Tells which scopes one endpoint is in. */
final class ScopeMatcher {
    /** {@code MAYBE} when the scope names operating systems and the endpoint has not said enough of its own. */
    enum Answer {
        YES,
        NO,
        MAYBE
    }

    private static final Pattern LINUX = Pattern.compile(" (gnu/|enterprise )?linux.*");

    private final String endpoint;
    private final Map<String, String> labels;
    private final Platform platform;
    private final List<String> systemNames = new ArrayList<>();

    ScopeMatcher(String endpoint, Map<String, String> labels, Platform platform) {
        this.endpoint = endpoint;
        this.labels = labels;
        this.platform = platform;
        // One system is "Debian GNU/Linux" to our agent and "Debian" to strongSwan; "debian 12" must find both.
        String product = RuleFindings.shortened(platform.product()).toLowerCase(Locale.ROOT);
        String version = RuleFindings.shortened(platform.version()).toLowerCase(Locale.ROOT);
        for (String name : List.of(product, LINUX.matcher(product).replaceFirst(""))) {
            systemNames.add(name);
            systemNames.add(name + " " + version);
            for (int dot = version.indexOf('.'); dot > 0; dot = version.indexOf('.', dot + 1)) {
                systemNames.add(name + " " + version.substring(0, dot));
            }
        }
    }

    Answer test(Scope scope) {
        if (!scope.endpoints().isEmpty() && !Glob.anyMatches(scope.endpoints(), endpoint)) {
            return Answer.NO;
        }
        for (Map.Entry<String, List<Glob>> wanted : scope.labels().entrySet()) {
            String value = labels.get(wanted.getKey());
            if (value == null || !Glob.anyMatches(wanted.getValue(), value)) {
                return Answer.NO;
            }
        }
        if (scope.os().isEmpty() || systemNames.stream().anyMatch(name -> Glob.anyMatches(scope.os(), name))) {
            return Answer.YES;
        }
        return platform.product().isEmpty() || lacksOnlyTheVersion(scope) ? Answer.MAYBE : Answer.NO;
    }

    private boolean lacksOnlyTheVersion(Scope scope) {
        return platform.version().isEmpty()
                && scope.os().stream()
                        .map(Glob::toString)
                        .filter(pattern -> pattern.contains(" "))
                        .map(pattern -> Glob.of(pattern.substring(0, pattern.lastIndexOf(' '))))
                        .anyMatch(product -> systemNames.stream().anyMatch(product::matches));
    }
}
