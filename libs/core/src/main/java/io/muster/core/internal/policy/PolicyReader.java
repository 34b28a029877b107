package io.muster.core.internal.policy;

import io.muster.protocol.internal.SavedText;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads a policy from YAML or JSON. Every method throws {@link InvalidPolicyException} for text that it refuses. */
public final class PolicyReader {
    /** The limit is on a policy's text as UTF-8. Its file may be larger, in a wider encoding. */
    public static final int MAX_FILE_BYTES = 4 * (Policy.MAX_BYTES + 1);

    /** The last two are ignored, so that a policy saved from the API or an editor can be applied as it is. */
    static final List<String> KEYS =
            List.of("software", "health", "healthXp", "enforcement", "freshness", "version", "$schema");

    private PolicyReader() {}

    public static Policy read(byte[] file) {
        return read(decode(file));
    }

    public static Policy read(String text) {
        Node root = parse(text);
        if (root instanceof Node.Scalar scalar && scalar.text() == null) {
            // More often a file that was not sent than a wish to drop every rule.
            throw new InvalidPolicyException(1, "the policy is empty; write {} for the defaults");
        }
        List<Mistake> mistakes = new ArrayList<>();
        Section top = new Section("", root, KEYS, mistakes);
        Policy policy = new Policy(
                HealthReader.health(top.section("health", HealthReader.KEYS), HealthPolicy.DEFAULTS),
                HealthReader.health(top.section("healthXp", HealthReader.XP_KEYS), HealthPolicy.XP_DEFAULTS),
                HealthReader.enforcement(top.section("enforcement", HealthReader.ENFORCEMENT_KEYS)),
                RuleReader.rules(top),
                FreshnessReader.entries(top));
        if (!mistakes.isEmpty()) {
            mistakes.sort(Comparator.comparingInt(Mistake::line));
            throw new InvalidPolicyException(mistakes);
        }
        return policy;
    }

    /** A file's text, from UTF-8, UTF-16 or UTF-32, with no byte order mark and with line feeds as line ends. */
    public static String decode(byte[] file) {
        if (file.length > MAX_FILE_BYTES) {
            throw new PolicyTooLargeException();
        }
        CharsetDecoder decoder = SavedText.encoding(file).newDecoder();
        CharBuffer chars = CharBuffer.allocate(file.length);
        boolean broken = decoder.decode(ByteBuffer.wrap(file), chars, true).isError();
        String text = SavedText.clean(chars.flip().toString());
        if (broken) {
            throw new InvalidPolicyException(
                    1 + (int) text.chars().filter(c -> c == '\n').count(),
                    "the text is not valid " + decoder.charset() + "; save the file as UTF-8");
        }
        if (text.getBytes(StandardCharsets.UTF_8).length > Policy.MAX_BYTES) {
            throw new PolicyTooLargeException();
        }
        return text;
    }

    private static Node parse(String text) {
        String start = text.stripLeading();
        if (!start.startsWith("{")) {
            return YamlNodes.parse(text);
        }
        try {
            return JsonNodes.parse(text);
        } catch (InvalidPolicyException asJson) {
            try {
                return YamlNodes.parse(text);
            } catch (InvalidPolicyException asYaml) {
                String inside = start.substring(1).stripLeading();
                throw inside.startsWith("\"") || inside.startsWith("/") ? asJson : asYaml;
            }
        }
    }
}
