package io.muster.agent.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A kernel's name as {@code uname -r} gives it, such as 6.1.0-17-cloud-amd64 or 5.14.0-427.13.1.el9_4.x86_64. */
record KernelRelease(String text) {
    private static final Pattern SEPARATOR = Pattern.compile("[-.+_~]");
    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");
    /** These change from one build of a flavour to the next. */
    private static final Pattern BUILD_WORD = Pattern.compile("\\d*|(el|fc|deb|bpo|amzn|arch|rc)\\d*");

    /** Kernels of one flavour replace each other. Those of two, such as generic and real-time, do not. */
    boolean hasFlavourOf(KernelRelease other) {
        return flavour().equals(other.flavour());
    }

    boolean isNewerThan(KernelRelease other) {
        // Apart, so that 427.el9_4 is not taken for 427.4.
        int order = Arrays.compare(leadingNumbers(), other.leadingNumbers());
        return order == 0 ? Arrays.compare(numbers(parts()), numbers(other.parts())) > 0 : order > 0;
    }

    private List<String> flavour() {
        return parts().filter(part -> !BUILD_WORD.matcher(part).matches()).toList();
    }

    private long[] leadingNumbers() {
        return numbers(parts().takeWhile(NUMBER.asMatchPredicate()));
    }

    private Stream<String> parts() {
        return SEPARATOR.splitAsStream(text);
    }

    private static long[] numbers(Stream<String> parts) {
        return parts.filter(NUMBER.asMatchPredicate())
                .mapToLong(Long::parseLong)
                .toArray();
    }
}
