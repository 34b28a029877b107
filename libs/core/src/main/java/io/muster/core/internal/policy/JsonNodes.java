package io.muster.core.internal.policy;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Reads JSON into nodes. YAML 1.1 parsers refuse some valid JSON, such as that indented with tabs. */
final class JsonNodes {
    private static final JsonFactory JSON = new JsonFactory();

    private JsonNodes() {}

    static Node parse(String text) {
        try (JsonParser parser = JSON.createParser(text)) {
            parser.nextToken();
            Node root = node(parser, 0);
            if (parser.nextToken() != null) {
                throw new InvalidPolicyException(line(parser), "there is more text after the policy's closing brace");
            }
            return root;
        } catch (JsonProcessingException e) {
            JsonLocation location = e.getLocation();
            String problem = e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*", "");
            throw new InvalidPolicyException(location == null ? 1 : location.getLineNr(), "not valid JSON: " + problem);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Node node(JsonParser parser, int depth) throws IOException {
        int line = line(parser);
        if (depth > Node.MAX_DEPTH) {
            throw new InvalidPolicyException(line, "nested more than " + Node.MAX_DEPTH + " levels deep");
        }
        if (parser.hasToken(JsonToken.START_OBJECT)) {
            List<Node.Entry> entries = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_OBJECT) {
                int keyLine = line(parser);
                String key = parser.currentName();
                parser.nextToken();
                entries.add(new Node.Entry(keyLine, key, node(parser, depth + 1)));
            }
            return new Node.Mapping(line, entries);
        }
        if (parser.hasToken(JsonToken.START_ARRAY)) {
            List<Node> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(node(parser, depth + 1));
            }
            return new Node.Sequence(line, items);
        }
        return new Node.Scalar(line, parser.hasToken(JsonToken.VALUE_NULL) ? null : parser.getText());
    }

    private static int line(JsonParser parser) {
        return parser.currentTokenLocation().getLineNr();
    }
}
