package io.muster.fuzz;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.texts;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.policy.Glob;
import java.util.List;
import java.util.Optional;

/** A pattern, and on the next line a text. Rules are indexed by keywords, so a match must hold each of them. */
final class GlobTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return texts("lib*-dev\nlibc6-dev", "*ssl\nopenssl", "py[!a-c]h?n*\npython3", "a\\*[]x]\na*]", "é*\né😀");
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        String[] lines = new String(input, UTF_8).split("\n", 2);
        String text = lines[lines.length - 1];
        Optional<Glob> glob = attempt(IllegalArgumentException.class, () -> Glob.of(lines[0]));
        if (glob.isPresent() && glob.get().matches(text)) {
            String bounded = Glob.BOUNDARY + text + Glob.BOUNDARY;
            require(glob.get().keywords().stream().allMatch(bounded::contains), "a match holds every keyword");
            attempt(IllegalArgumentException.class, () -> Glob.of("**" + lines[0]))
                    .ifPresent(wider -> require(wider.matches("x" + text), "stars in front match any prefix"));
        }
        attempt(IllegalArgumentException.class, () -> Glob.of(text.replaceAll("[*?\\[\\]\\\\]", "\\\\$0")))
                .ifPresent(escaped -> require(escaped.matches(text), "an escaped text matches itself"));
        return glob.isPresent();
    }
}
