package io.muster.core.internal.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A mapping of the policy, read key by key. A mistake is noted and the key treated as absent, so that one reading
 * reports them all.
 */
final class Section {
    private static final int MAX_MISTAKES = 50;

    private final String path;
    private final int line;
    private final Map<String, Node.Entry> entries = new LinkedHashMap<>();
    private final List<Mistake> mistakes;
    private boolean malformed;

    /** A section that takes the given keys, or any keys if none are given. */
    Section(String path, Node node, List<String> keys, List<Mistake> mistakes) {
        this.path = path;
        this.line = node.line();
        this.mistakes = mistakes;
        if (node instanceof Node.Mapping mapping) {
            mapping.entries().forEach(entry -> admit(entry, keys));
        } else if (!isNull(node)) {
            malformed = true;
            note(line, path, "expected keys with values" + (keys.isEmpty() ? "" : ", such as " + keys.get(0)), null);
        }
    }

    private void admit(Node.Entry entry, List<String> keys) {
        if (!keys.isEmpty() && !keys.contains(entry.key())) {
            malformed = true;
            String nearest = Words.nearest(entry.key(), keys);
            note(entry.line(), pathOf(entry.key()), "unknown key; the nearest valid key is " + nearest, nearest);
            return;
        }
        Node.Entry first = entries.putIfAbsent(entry.key(), entry);
        if (first != null) {
            note(entry.line(), pathOf(entry.key()), "already set on line " + first.line(), null);
        }
    }

    int line() {
        return line;
    }

    List<String> keys() {
        return List.copyOf(entries.keySet());
    }

    boolean has(String key) {
        return entries.containsKey(key);
    }

    boolean hasText(String key) {
        return node(key) instanceof Node.Scalar scalar && scalar.text() != null;
    }

    /** Whether the key is there with nothing in it. */
    boolean isEmpty(String key) {
        Node node = node(key);
        return has(key)
                && (isNull(node)
                        || (node instanceof Node.Mapping keys && keys.entries().isEmpty())
                        || (node instanceof Node.Sequence list && list.items().isEmpty()));
    }

    Section section(String key, List<String> keys) {
        return new Section(pathOf(key), node(key), keys, mistakes);
    }

    /** Reads a list of sections. */
    <T> List<T> sections(String key, List<String> keys, int limit, Function<Section, Optional<T>> reader) {
        List<T> values = new ArrayList<>();
        if (node(key) instanceof Node.Sequence list) {
            if (list.items().size() > limit) {
                refuse(key, "has " + list.items().size() + " entries; the limit is " + limit);
                return values;
            }
            for (int i = 0; i < list.items().size(); i++) {
                reader.apply(new Section(
                                pathOf(key) + "[" + i + "]", list.items().get(i), keys, mistakes))
                        .ifPresent(values::add);
            }
        } else if (!isNull(node(key))) {
            refuse(key, "expected a list, each entry starting with \"- \"");
        }
        return values;
    }

    /** Reads one value with a parser that throws {@link IllegalArgumentException} to say what is wrong with it. */
    <T> Optional<T> value(String key, Function<String, T> parser) {
        return has(key) ? parse(pathOf(key), node(key), parser) : Optional.empty();
    }

    /** Reads a list of values. One value stands for a list of one. */
    <T> List<T> values(String key, Function<String, T> parser) {
        List<T> values = new ArrayList<>();
        if (node(key) instanceof Node.Sequence list) {
            list.items().forEach(item -> parse(pathOf(key), item, parser).ifPresent(values::add));
        } else if (!isNull(node(key))) {
            value(key, parser).ifPresent(values::add);
        }
        return values;
    }

    boolean flag(String key, boolean absent) {
        return value(key, Values::flag).orElse(absent);
    }

    <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        List<String> words = Arrays.stream(type.getEnumConstants())
                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                .toList();
        return value(key, Function.identity()).flatMap(text -> {
            int index = words.indexOf(text.toLowerCase(Locale.ROOT));
            if (index >= 0) {
                return Optional.of(type.getEnumConstants()[index]);
            }
            String message = Words.quoted(text) + " is not one of " + String.join(", ", words);
            note(node(key).line(), pathOf(key), message, Words.nearest(text, words));
            return Optional.empty();
        });
    }

    void refuse(String key, String message) {
        Node.Entry entry = entries.get(key);
        note(entry == null ? line : entry.line(), pathOf(key), message, null);
    }

    /** Notes that something is missing, unless a mistake already noted, such as a misspelt key, would explain it. */
    void lacks(String what) {
        if (!malformed) {
            note(line, path, "needs " + what, null);
        }
    }

    private <T> Optional<T> parse(String key, Node node, Function<String, T> parser) {
        if (!(node instanceof Node.Scalar scalar)) {
            note(
                    node.line(),
                    key,
                    "expected one value, not " + (node instanceof Node.Mapping ? "keys" : "a list"),
                    null);
        } else if (scalar.text() == null || scalar.text().isBlank()) {
            note(node.line(), key, "has no value", null);
        } else if (scalar.text().indexOf('\0') >= 0) {
            note(node.line(), key, "holds a NUL character", null);
        } else {
            try {
                return Optional.of(parser.apply(scalar.text().strip()));
            } catch (IllegalArgumentException e) {
                note(node.line(), key, Words.quoted(scalar.text()) + " " + e.getMessage(), null);
            }
        }
        return Optional.empty();
    }

    private Node node(String key) {
        Node.Entry entry = entries.get(key);
        return entry == null ? new Node.Scalar(line, null) : entry.value();
    }

    private static boolean isNull(Node node) {
        return node instanceof Node.Scalar scalar && scalar.text() == null;
    }

    private String pathOf(String key) {
        return (path.isEmpty() ? "" : path + ".") + Words.shortened(key);
    }

    private void note(int at, String key, String message, @Nullable String suggestion) {
        if (mistakes.size() < MAX_MISTAKES) {
            mistakes.add(new Mistake(at, key.isEmpty() ? null : key, message, suggestion));
        }
    }
}
