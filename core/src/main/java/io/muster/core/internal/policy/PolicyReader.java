package io.muster.core.internal.policy;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Reads a policy from YAML or JSON. Every method throws {@link InvalidPolicyException} for text that it refuses. */
public final class PolicyReader {
    /** The last two are ignored, so that a policy saved from the API or an editor can be applied as it is. */
    static final List<String> KEYS = List.of("software", "health", "healthXp", "enforcement", "version", "$schema");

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
                RuleReader.rules(top));
        if (!mistakes.isEmpty()) {
            mistakes.sort(Comparator.comparingInt(Mistake::line));
            throw new InvalidPolicyException(mistakes);
        }
        return policy;
    }

    /** A file's text, from UTF-8, UTF-16 or UTF-32, with no byte order mark and with line feeds as line ends. */
    public static String decode(byte[] file) {
        if (file.length > Policy.MAX_BYTES) {
            throw new InvalidPolicyException(1, "the policy is larger than the limit of 1 MiB");
        }
        CharsetDecoder decoder = encoding(file).newDecoder();
        CharBuffer chars = CharBuffer.allocate(file.length);
        boolean broken = decoder.decode(ByteBuffer.wrap(file), chars, true).isError();
        // The 0x1A is the end-of-file mark that some DOS tools still append.
        String text =
                chars.flip().toString().replaceAll("\\A\\uFEFF+|\\x1A\\z", "").replaceAll("\r{1,2}\n|\r", "\n");
        if (broken) {
            throw new InvalidPolicyException(
                    1 + (int) text.chars().filter(c -> c == '\n').count(),
                    "the text is not valid " + decoder.charset() + "; save the file as UTF-8");
        }
        return text;
    }

    /** By the byte order mark or, as YAML 1.2 section 5.2 has it, by the zeros in the first character. */
    private static Charset encoding(byte[] file) {
        if (file.length < 2) {
            return StandardCharsets.UTF_8;
        }
        if (file[0] == 0 || (file[0] == (byte) 0xFE && file[1] == (byte) 0xFF)) {
            return file[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
        }
        if (file[1] == 0 || (file[0] == (byte) 0xFF && file[1] == (byte) 0xFE)) {
            boolean wide = file.length >= 4 && file[2] == 0 && file[3] == 0;
            return wide ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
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
                throw start.substring(1).stripLeading().startsWith("\"") ? asJson : asYaml;
            }
        }
    }
}
