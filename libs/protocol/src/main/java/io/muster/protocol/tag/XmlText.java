package io.muster.protocol.tag;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds an XML document's encoding, after appendix F of XML 1.0. The first bytes outrank the declaration, because
 * editors re-encode a file and leave its declaration as it was.
 */
final class XmlText {
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Pattern DECLARATION =
            Pattern.compile("\\s*+<\\?xml\\s[^>]{0,64}?encoding\\s*+=\\s*+[\"']([^\"'>]{1,40})[\"']");
    private static final int DECLARATION_WINDOW = 256;
    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private XmlText() {}

    /** The document's text, less the marks and blank lines that precede it and the NULs that pad it. */
    static String decode(byte[] bytes) throws UnreadableTagException {
        Charset charset = charsetOf(bytes);
        ByteBuffer input = ByteBuffer.wrap(bytes);
        String text;
        try {
            text = charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException e) {
            throw new UnreadableTagException("byte " + input.position() + " is not valid " + charset
                    + "; save the tag as UTF-8 or name its encoding in the XML declaration");
        }
        int start = 0;
        while (start < text.length() && (text.charAt(start) == BYTE_ORDER_MARK || text.charAt(start) <= ' ')) {
            start++;
        }
        if (!text.startsWith("<", start)) {
            throw new UnreadableTagException("the record is neither XML nor CoSWID");
        }
        return text.substring(start).trim();
    }

    static String declaringUtf8(String text) {
        Matcher declaration = DECLARATION.matcher(text);
        if (!declaration.lookingAt() || declaration.group(1).equalsIgnoreCase("UTF-8")) {
            return text;
        }
        return text.substring(0, declaration.start(1)) + "UTF-8" + text.substring(declaration.end(1));
    }

    private static Charset charsetOf(byte[] bytes) throws UnreadableTagException {
        int head = bytes.length < Integer.BYTES ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (head >>> 8 == 0xEFBBBF) {
            return UTF_8;
        }
        // Without a mark, the zero bytes of the first character, which is ASCII, give the width and the order.
        if (head >>> 16 == 0) {
            return UTF_32BE;
        }
        if ((head & 0xFFFF) == 0) {
            return UTF_32LE;
        }
        if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
            return UTF_16BE;
        }
        if (head >>> 16 == 0xFFFE || (head & 0x00FF0000) == 0) {
            return UTF_16LE;
        }
        boolean ebcdic = head == 0x4C6FA794;
        return declared(bytes, ebcdic ? named("IBM037") : ISO_8859_1);
    }

    private static Charset declared(byte[] bytes, Charset family) throws UnreadableTagException {
        Matcher declaration =
                DECLARATION.matcher(new String(bytes, 0, Math.min(bytes.length, DECLARATION_WINDOW), family));
        if (!declaration.lookingAt()) {
            return UTF_8;
        }
        Charset charset = named(declaration.group(1));
        // A declaration that was legible byte by byte is not UTF-16 or UTF-32, whatever it claims.
        return charset.name().contains("UTF-") || charset.name().equals("US-ASCII") ? UTF_8 : charset;
    }

    private static Charset named(String encoding) throws UnreadableTagException {
        try {
            return Charset.forName(encoding.strip());
        } catch (IllegalArgumentException e) {
            throw new UnreadableTagException("the tag declares the unknown encoding \"" + encoding + "\"");
        }
    }
}
