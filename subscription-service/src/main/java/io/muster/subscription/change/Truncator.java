package io.muster.subscription.change;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Cuts what an endpoint or a policy made too long, and remembers that it did. An event must fit one Kafka record. */
final class Truncator {
    private boolean truncated;

    String text(String text, int limit) {
        if (text.length() <= limit) {
            return text;
        }
        truncated = true;
        return text.substring(0, Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit);
    }

    @Nullable
    String text(Optional<String> text, int limit) {
        return text.map(present -> text(present, limit)).orElse(null);
    }

    <T> List<T> list(List<T> list, int limit) {
        truncated |= list.size() > limit;
        return list.subList(0, Math.min(list.size(), limit));
    }

    boolean truncated() {
        return truncated;
    }
}
