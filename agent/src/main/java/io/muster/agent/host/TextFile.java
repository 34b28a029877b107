package io.muster.agent.host;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte order mark, with any line ending. */
public final class TextFile {
    private static final String BYTE_ORDER_MARK = Character.toString(0xFEFF);

    private TextFile() {}

    /** The file's text, with line feeds for line ends. Bytes that are not valid become U+FFFD. */
    public static String read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        String text = new String(bytes, charsetOf(bytes));
        while (text.startsWith(BYTE_ORDER_MARK)) {
            text = text.substring(1);
        }
        return text.replace("\r\n", "\n").replace('\r', '\n');
    }

    private static Charset charsetOf(byte[] bytes) {
        int head = bytes.length < 2 ? -1 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
        if (head == 0xFEFF || (head & 0xFF00) == 0) {
            return UTF_16BE;
        }
        return head == 0xFFFE || (head & 0x00FF) == 0 ? UTF_16LE : UTF_8;
    }
}
