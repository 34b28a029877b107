package io.muster.cli.decode;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.pttls.Framer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the dumps of xxd, hexdump -C, tcpdump -X, Wireshark and Format-Hex: an offset, bytes, and perhaps text. */
final class HexDump {
    private static final Pattern ROW = Pattern.compile("(?i) *(?:0x)?([0-9a-f]{4,16})(:|(?= )|$) *(.*)");
    private static final Pattern GROUP = Pattern.compile("(?i)\\G( {0,2})((?:[0-9a-f]{2})+)(?= |$)");
    private static final int BYTES_PER_ROW = 16;

    private HexDump() {}

    /** Whether a row starts with an offset of zero, rather than with a group like those that follow it. */
    static boolean hasOffsets(List<String> lines) {
        return lines.stream()
                .map(ROW::matcher)
                .filter(Matcher::matches)
                .findFirst()
                .filter(row -> row.group(1).matches("0+"))
                .filter(row -> row.group(2).equals(":") || row.group(3).matches("\\p{XDigit}{2} .*"))
                .isPresent();
    }

    static Bytes read(List<String> lines) {
        WireWriter out = new WireWriter();
        Bytes previous = Bytes.EMPTY;
        boolean repeating = false;
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            Matcher row = ROW.matcher(line);
            if (line.equals("*")) {
                repeating = !previous.isEmpty();
            } else if (row.matches()) {
                long offset = Long.parseUnsignedLong(row.group(1), 16);
                while (repeating && out.length() < offset && offset <= Framer.MAX_LENGTH) {
                    out.bytes(previous);
                }
                if (offset != out.length()) {
                    throw new IllegalArgumentException("line " + (i + 1) + ": the offset is 0x" + row.group(1)
                            + ", but the rows before it hold " + out.length() + " bytes");
                }
                previous = bytes(row.group(3));
                out.bytes(previous);
                repeating = false;
            } else if (out.length() > 0 && !line.isEmpty() && !line.startsWith("#")) {
                throw new IllegalArgumentException("line " + (i + 1) + ": a row of a dump must start with its offset");
            }
        }
        return out.toBytes();
    }

    /** The text column may look like digits. It is told by the wider gap before it, or by following a full row. */
    private static Bytes bytes(String row) {
        StringBuilder digits = new StringBuilder();
        for (Matcher group = GROUP.matcher(row); group.find(); ) {
            boolean middle = digits.length() == BYTES_PER_ROW && group.group(2).length() == 2;
            boolean full =
                    digits.length() == 2 * BYTES_PER_ROW && group.group(2).length() > 4;
            if (full || (group.group(1).length() == 2 && !middle)) {
                break;
            }
            digits.append(group.group(2));
        }
        return Bytes.fromHex(digits.toString());
    }
}
