package io.muster.agent.source;

import io.muster.agent.host.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Reads the format that dpkg and apk share: blocks of "key: value" lines, with blank lines between blocks. */
final class Stanzas {
    private Stanzas() {}

    /** The wanted fields of one block. */
    record Stanza(Path file, int line, Map<String, String> fields) {
        String get(String key) {
            return fields.getOrDefault(key, "");
        }

        String require(String key) throws IOException {
            if (get(key).isEmpty()) {
                throw problem("the entry has no \"" + key + "\" field");
            }
            return get(key);
        }

        IOException problem(String cause) {
            return Stanzas.problem(file, line, cause);
        }
    }

    /** Reads a file, keeping the fields whose keys, once spelled by {@code spelling}, are wanted. */
    static List<Stanza> read(Path file, Set<String> wanted, UnaryOperator<String> spelling) throws IOException {
        List<Stanza> stanzas = new ArrayList<>();
        Map<String, String> open = null;
        String key = "";
        int number = 0;
        for (Iterator<String> lines = TextFile.read(file).lines().iterator(); lines.hasNext(); ) {
            String line = lines.next();
            number++;
            if (line.isEmpty()) {
                open = null;
                continue;
            }
            boolean continuation = Character.isWhitespace(line.charAt(0));
            if (continuation && open != null) {
                open.computeIfPresent(key, (name, value) -> (value + " " + line.strip()).strip());
            }
            // dpkg pads a journal entry with comment lines before it writes it.
            if (line.startsWith("#") || (continuation && (open != null || line.isBlank()))) {
                continue;
            }
            int colon = line.indexOf(':');
            if (continuation || colon < 1) {
                throw problem(file, number, "expected a field such as \"Name: value\"");
            }
            if (open == null) {
                open = new HashMap<>();
                stanzas.add(new Stanza(file, number, open));
            }
            key = spelling.apply(line.substring(0, colon).strip());
            // Two entries that have run together would otherwise hide one package.
            if (wanted.contains(key) && open.put(key, line.substring(colon + 1).strip()) != null) {
                throw problem(file, number, "\"" + key + "\" occurs twice in one entry; is an empty line missing?");
            }
        }
        return stanzas;
    }

    private static IOException problem(Path file, int line, String cause) {
        return new IOException(file + " line " + line + ": " + cause);
    }
}
