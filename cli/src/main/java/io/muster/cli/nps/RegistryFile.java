package io.muster.cli.nps;

import io.muster.protocol.internal.SavedText;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the values that a .reg file sets. Mistakes are {@link IllegalArgumentException}s that name their line. */
final class RegistryFile {
    private static final Pattern KEY = Pattern.compile("\\[(.*)]\\h*(;.*)?");
    private static final Pattern VALUE = Pattern.compile("(?:@|\"((?:[^\"\\\\]++|\\\\.)*+)\")\\h*=\\h*(.*)");
    private static final Pattern DWORD = Pattern.compile("(?i)dword:\\h*([0-9a-f]{1,8})\\h*(;.*)?");
    private static final Pattern BLANK = Pattern.compile("^[\\h\\p{Cf}]+|(?<![\\h\\p{Cf}])[\\h\\p{Cf}]+$");

    /** With {@code data} as written after the equals sign. */
    record Value(int line, String key, String name, String data) {
        OptionalLong dword() {
            Matcher dword = DWORD.matcher(data);
            return dword.matches() ? OptionalLong.of(Long.parseLong(dword.group(1), 16)) : OptionalLong.empty();
        }

        IllegalArgumentException mistake(String complaint) {
            return new IllegalArgumentException("line " + line + ": " + name + " " + complaint);
        }
    }

    private RegistryFile() {}

    /** The values of the keys whose path holds a match of {@code wanted}. The other keys may hold anything. */
    static List<Value> read(byte[] file, Pattern wanted) {
        List<String> lines = SavedText.decode(file).lines().toList();
        List<Value> values = new ArrayList<>();
        String key = null;
        boolean continued = false;
        for (int i = 0; i < lines.size(); i++) {
            String line = BLANK.matcher(lines.get(i)).replaceAll("");
            if (line.isEmpty() || line.startsWith(";")) {
                continue;
            }
            Matcher opening = KEY.matcher(line);
            Matcher value = VALUE.matcher(line);
            if (opening.matches()) {
                String path = opening.group(1).strip();
                // A minus sign deletes the key.
                key = !path.startsWith("-") && wanted.matcher(path).find() ? path : null;
            } else if (key != null && value.matches()) {
                values.add(new Value(i + 1, key, value.group(1) == null ? "@" : value.group(1), value.group(2)));
            } else if (key != null && !continued && !isHeader(line)) {
                throw new IllegalArgumentException("line " + (i + 1) + ": expected \"Name\"=dword:00000001 or a [key]");
            }
            continued = line.endsWith("\\");
        }
        return values;
    }

    /** It comes again where two exports were joined. */
    private static boolean isHeader(String line) {
        return line.equalsIgnoreCase("REGEDIT4") || line.equalsIgnoreCase("Windows Registry Editor Version 5.00");
    }
}
