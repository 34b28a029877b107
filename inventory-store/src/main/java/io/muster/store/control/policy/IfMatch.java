package io.muster.store.control.policy;

import io.muster.runtime.internal.http.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An If-Match header, whose entity tags are version numbers. */
record IfMatch(@Nullable String header) {

    /** Quotes are optional, since shells eat them. A weak tag counts, since proxies that compress weaken tags. */
    void require(long current) {
        boolean met = header == null
                || Arrays.stream(header.split(",", -1))
                        .map(tag -> tag.strip().replaceFirst("^W/", "").replace("\"", ""))
                        .anyMatch(tag -> tag.equals("*") || tag.equals(Long.toString(current)));
        if (!met) {
            throw new Problem(412, "The policy is now at version " + current + ". Read it again and redo your change.")
                    .with("currentVersion", current);
        }
    }
}
