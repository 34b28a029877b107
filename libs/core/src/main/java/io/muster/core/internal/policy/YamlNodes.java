package io.muster.core.internal.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Reads YAML into nodes from the parser's events, so that no scalar is converted and no object constructed. */
final class YamlNodes {
    /** Aliases may multiply a policy's size this far and no further. */
    private static final long MAX_EXPANDED_SIZE = 4L * Policy.MAX_BYTES;

    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final String QUOTE_HINT = "; put quotes around a value that starts with *, >, ! or [";
    private static final Pattern NO_BREAK_IN_SYNTAX = Pattern.compile("[ -]*+(\\w++:)?\\u00A0");

    private record Anchored(Node node, long size) {}

    private final Parser parser;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private long size;

    private YamlNodes(String text) {
        parser = new ParserImpl(new StreamReader(text), new LoaderOptions());
    }

    static Node parse(String text) {
        try {
            return new YamlNodes(text).document();
        } catch (MarkedYAMLException e) {
            throw noBreakSpace(text, line(e.getProblemMark())).orElseGet(() -> syntaxError(e));
        } catch (ReaderException e) {
            int at = Math.max(0, text.indexOf(e.getCodePoint()));
            throw new InvalidPolicyException(
                    (int) text.substring(0, at + 1).lines().count(),
                    "the control character U+%04X is not allowed".formatted(e.getCodePoint()));
        } catch (YAMLException | NumberFormatException e) {
            throw new InvalidPolicyException(1, "not valid YAML: " + e.getMessage());
        }
    }

    /** Text from a web page has them for spaces, and the parser then stumbles on that line or the next. */
    private static Optional<InvalidPolicyException> noBreakSpace(String text, int failedLine) {
        List<String> lines = text.lines().limit(failedLine).toList();
        return IntStream.range(Math.max(0, lines.size() - 2), lines.size())
                .filter(i -> NO_BREAK_IN_SYNTAX.matcher(lines.get(i)).lookingAt())
                .mapToObj(i -> new InvalidPolicyException(i + 1, "a no-break space (U+00A0) stands for a plain space"))
                .findFirst();
    }

    private static InvalidPolicyException syntaxError(MarkedYAMLException e) {
        String context = e.getContext() == null ? "" : e.getContext();
        String problem = e.getProblem();
        if (problem.contains("(TAB)")) {
            problem = "indent with spaces, not tabs";
        } else if (context.contains("alias") || context.contains("block scalar") || context.contains("tag")) {
            problem += QUOTE_HINT;
        }
        Mark start = e.getContextMark();
        int line = line(e.getProblemMark());
        if (start != null && line(start) != line) {
            problem += " (" + context + " from line " + line(start) + ")";
        }
        return new InvalidPolicyException(line, "not valid YAML: " + problem);
    }

    private Node document() {
        parser.getEvent();
        Node root = new Node.Scalar(1, null);
        while (parser.checkEvent(Event.ID.DocumentStart)) {
            int line = line(parser.getEvent().getStartMark());
            Node node = node(0);
            parser.getEvent();
            if (isNull(root)) {
                root = node;
            } else if (!isNull(node)) {
                throw new InvalidPolicyException(line, "a second document starts here; a policy is one document");
            }
        }
        return root;
    }

    private static boolean isNull(Node node) {
        return node instanceof Node.Scalar scalar && scalar.text() == null;
    }

    private Node node(int depth) {
        NodeEvent event = (NodeEvent) parser.getEvent();
        int line = line(event.getStartMark());
        if (depth > Node.MAX_DEPTH) {
            throw new InvalidPolicyException(line, "nested more than " + Node.MAX_DEPTH + " levels deep");
        }
        if (event instanceof AliasEvent) {
            return alias(event.getAnchor(), line);
        }
        String tag = event instanceof ScalarEvent scalar ? scalar.getTag() : ((CollectionStartEvent) event).getTag();
        // An unquoted "!= 1.2" would otherwise lose its operator and mean the opposite.
        if (tag != null && !tag.equals("tag:yaml.org,2002:str")) {
            throw new InvalidPolicyException(line, "YAML reads " + Words.quoted(tag) + " as a tag" + QUOTE_HINT);
        }
        long before = size++;
        Node node;
        if (event instanceof ScalarEvent scalar) {
            size += scalar.getValue().length();
            boolean isNull = tag == null && scalar.isPlain() && NULLS.contains(scalar.getValue());
            node = new Node.Scalar(line, isNull ? null : scalar.getValue());
        } else {
            node = event.is(Event.ID.MappingStart) ? mapping(line, depth) : sequence(line, depth);
        }
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), new Anchored(node, size - before));
        }
        return node;
    }

    private Node alias(String anchor, int line) {
        Anchored anchored = anchors.get(anchor);
        if (anchored == null) {
            throw new InvalidPolicyException(
                    line, "YAML reads " + Words.quoted("*" + anchor) + " as an alias, and there is none" + QUOTE_HINT);
        }
        size += anchored.size();
        if (size > MAX_EXPANDED_SIZE) {
            throw new InvalidPolicyException(line, "aliases expand the policy to more than 4 MiB");
        }
        return anchored.node();
    }

    private Node sequence(int line, int depth) {
        List<Node> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(node(depth + 1));
        }
        parser.getEvent();
        return new Node.Sequence(line, items);
    }

    private Node mapping(int line, int depth) {
        List<Node.Entry> entries = new ArrayList<>();
        List<Node.Entry> merged = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            Node key = node(depth + 1);
            if (!(key instanceof Node.Scalar scalar) || scalar.text() == null) {
                throw new InvalidPolicyException(key.line(), "a key must be a word");
            }
            Node value = node(depth + 1);
            if (scalar.text().equals("<<") && value instanceof Node.Mapping base) {
                merged.addAll(base.entries());
            } else {
                entries.add(new Node.Entry(key.line(), scalar.text(), value));
            }
        }
        parser.getEvent();
        Set<String> keys = new HashSet<>();
        entries.forEach(entry -> keys.add(entry.key()));
        merged.stream().filter(entry -> keys.add(entry.key())).forEach(entries::add);
        return new Node.Mapping(line, entries);
    }

    private static int line(Mark mark) {
        return mark.getLine() + 1;
    }
}
