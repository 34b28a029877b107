package io.muster.protocol.tag;

import java.nio.charset.StandardCharsets;

/** Reads tags. The format is taken from the bytes, since collectors label records carelessly. Thread-safe. */
public final class Tags {
    /** The largest tag that is read, in bytes. */
    public static final int MAX_SIZE = 8 * 1024 * 1024;

    /** The deepest nesting that is read. */
    public static final int MAX_DEPTH = 64;

    private Tags() {}

    /** Reads any bytes without throwing, and without following a DTD, an entity or a link. */
    public static TagReading read(byte[] record) {
        if (record.length == 0) {
            return new OpaqueRecord("the record is empty");
        }
        if (record.length > MAX_SIZE) {
            return new OpaqueRecord("the record has " + record.length + " bytes; the limit is 8 MiB");
        }
        try {
            return CoswidReader.recognises(record)
                    ? CoswidReader.read(record)
                    : SwidReader.read(XmlText.decode(record));
        } catch (UnreadableTagException e) {
            return e.toRecord();
        }
    }

    /**
     * Converts an XML tag as RFC 8412 section 5.4 requires of a collector: UTF-8 in form NFC with no byte order mark.
     * What is not XML text is returned as it is.
     */
    public static byte[] toNetworkUnicode(byte[] record) {
        if (CoswidReader.recognises(record)) {
            return record;
        }
        try {
            String text = XmlText.declaringUtf8(XmlText.decode(record));
            return Nfc.of(text).getBytes(StandardCharsets.UTF_8);
        } catch (UnreadableTagException e) {
            return record;
        }
    }
}
