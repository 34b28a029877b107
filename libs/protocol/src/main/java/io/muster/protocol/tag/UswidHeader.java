package io.muster.protocol.tag;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * The header of a uSWID container, as python-uswid and fwupd write it. Version 1 has the lengths, 2 adds flags, 3 the
 * compression and 4 the payload's format.
 *
 * @param format 0 for CoSWID, and otherwise a kind of SBOM
 */
record UswidHeader(int length, long payloadLength, int compression, int format) {
    static final int UNCOMPRESSED = 0;
    static final int ZLIB = 1;
    static final int LZMA = 2;

    private static final byte[] MAGIC = HexFormat.of().parseHex("53424f4dd6ba2eaca3e67a52aaee3baf");
    private static final int SHORTEST = 23;
    private static final int LATEST_VERSION = 4;

    static boolean isAt(byte[] file, int offset) {
        int end = offset + MAGIC.length;
        return end <= file.length && Arrays.equals(file, offset, end, MAGIC, 0, MAGIC.length);
    }

    /** The offset of the next header, or the file's length. */
    static int next(byte[] file, int from) {
        int offset = from;
        while (offset < file.length && (file[offset] != MAGIC[0] || !isAt(file, offset))) {
            offset++;
        }
        return offset;
    }

    static UswidHeader read(byte[] file, int offset) throws UnreadableTagException {
        ByteBuffer in = ByteBuffer.wrap(file, offset, file.length - offset).order(ByteOrder.LITTLE_ENDIAN);
        if (in.remaining() < SHORTEST) {
            throw new UnreadableTagException("the uSWID header is cut short");
        }
        int version = in.position(offset + MAGIC.length).get() & 0xFF;
        int length = in.getShort() & 0xFFFF;
        long payloadLength = Integer.toUnsignedLong(in.getInt());
        // Each version adds one byte.
        if (version < 1 || length < SHORTEST + Math.min(version, LATEST_VERSION) - 1 || length > file.length - offset) {
            throw new UnreadableTagException("the uSWID header is damaged or cut short");
        }
        boolean compressed = version >= 2 && (in.get() & 1) != 0;
        int compression = version >= 3 ? in.get() & 0xFF : ZLIB;
        int format = version >= LATEST_VERSION ? in.get() & 0xFF : 0;
        return new UswidHeader(length, payloadLength, compressed ? compression : UNCOMPRESSED, format);
    }
}
