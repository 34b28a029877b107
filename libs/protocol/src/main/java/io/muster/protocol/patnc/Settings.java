package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.WireText;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** strongSwan's Settings attribute: named values, in the order sent. Most names are the paths of files. */
public record Settings(Map<String, String> values) {
    public static final AttributeType TYPE = new AttributeType(0x00902A, 4);

    /** The running kernel as {@code uname -r} names it. */
    public static final String KERNEL_RELEASE = "/proc/sys/kernel/osrelease";

    /** The running kernel's build, as {@code uname -v} describes it. */
    public static final String KERNEL_VERSION = "/proc/sys/kernel/version";

    /** "1" or "0", and absent when the endpoint cannot tell. */
    public static final String RESTART_NEEDED = "restart_needed";

    public Settings {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    /** Of two values under one name, the last counts. */
    public static Settings decode(Bytes value) {
        WireReader in = new WireReader(value);
        Map<String, String> values = new LinkedHashMap<>();
        for (long left = in.u32("settings count"); left > 0; left--) {
            values.put(read(in, "setting name"), withoutFinalNewlines(read(in, "setting value")));
        }
        in.expectEnd("the last setting");
        return new Settings(values);
    }

    public Attribute toAttribute() {
        WireWriter out = new WireWriter().u32(values.size());
        values.forEach((name, value) -> {
            write(out, name);
            write(out, value);
        });
        return Attribute.of(TYPE, out.toBytes());
    }

    private static String read(WireReader in, String field) {
        return WireText.lossless(in.bytes(in.u16(field + " length"), field));
    }

    private static void write(WireWriter out, String text) {
        Bytes bytes = WireText.original(text);
        out.u16(bytes.length()).bytes(bytes);
    }

    /** strongSwan sends a file's content as it is, and its receiver drops the newline. */
    private static String withoutFinalNewlines(String text) {
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == '\n') {
            end--;
        }
        return text.substring(0, end);
    }
}
