package io.muster.agent.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** {@code NAME}, {@code ID}, {@code VERSION_ID} and {@code ID_LIKE} of os-release(5). All but the first may be empty. */
public record OsRelease(String name, String id, String versionId, String idLike) {
    private static final String DEFAULT_NAME = "Linux";

    /** Where the file may be, in order of precedence. */
    public static List<Path> files(Path root) {
        return List.of(root.resolve("etc/os-release"), root.resolve("usr/lib/os-release"));
    }

    public static OsRelease read(Path root) throws IOException {
        for (Path file : files(root)) {
            Optional<String> text = TextFile.readUnder(root, file);
            if (text.isPresent()) {
                return parse(text.get());
            }
        }
        return parse("");
    }

    static OsRelease parse(String text) {
        Map<String, String> values = new HashMap<>();
        text.lines().forEach(line -> {
            int equals = line.indexOf('=');
            if (equals > 0) {
                values.put(
                        line.substring(0, equals).strip(),
                        unquoted(line.substring(equals + 1).strip()));
            }
        });
        return new OsRelease(
                values.getOrDefault("NAME", DEFAULT_NAME),
                values.getOrDefault("ID", ""),
                values.getOrDefault("VERSION_ID", ""),
                values.getOrDefault("ID_LIKE", ""));
    }

    /** The system's ID and then those of the systems that it derives from, in lower case. */
    public List<String> lineage() {
        return List.of((id + " " + idLike).strip().toLowerCase(Locale.ROOT).split("[\\s,]+"));
    }

    private static String unquoted(String value) {
        return value.replaceFirst("^([\"'])(.*)\\1$", "$2").replaceAll("\\\\([$\"\\\\`])", "$1");
    }
}
