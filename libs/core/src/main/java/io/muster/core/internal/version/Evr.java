package io.muster.core.internal.version;

import org.jspecify.annotations.Nullable;

/** {@code [epoch:]version[-release]}, the outline that dpkg and rpm share. An absent epoch is empty. */
record Evr(String epoch, String version, @Nullable String release) {

    static Evr of(String text) {
        int start = afterEpoch(text);
        String epoch = start == 0 ? "" : text.substring(0, start - 1);
        int hyphen = text.lastIndexOf('-');
        return hyphen < 0
                ? new Evr(epoch, text.substring(start), null)
                : new Evr(epoch, text.substring(start, hyphen), text.substring(hyphen + 1));
    }

    static int afterEpoch(String text) {
        int end = new Cursor(text).digits().length();
        return text.startsWith(":", end) ? end + 1 : 0;
    }
}
