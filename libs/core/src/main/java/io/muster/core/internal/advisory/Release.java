package io.muster.core.internal.advisory;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The release of a distribution that a system runs.
 *
 * @param version such as "12" or "24.04"
 * @param minor such as "9.4", where minor releases get fixes of their own
 */
record Release(
        Distribution distribution, String version, @Nullable String minor) {
    /** As advisories have it, such as "Debian 12". */
    String name() {
        return nameOf(version);
    }

    String nameOf(String other) {
        return distribution.ecosystem() + " " + other;
    }

    /** The names under which its advisories are filed. The distribution's alone stands for all its releases. */
    List<String> names() {
        return minor == null
                ? List.of(name(), distribution.ecosystem())
                : List.of(name(), nameOf(minor), distribution.ecosystem());
    }
}
