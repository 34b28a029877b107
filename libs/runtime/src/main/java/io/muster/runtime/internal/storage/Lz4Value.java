package io.muster.runtime.internal.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/** A compressed value: a byte that names the caller's format, its length and CRC-32C (4 bytes each), and an LZ4 block. */
public final class Lz4Value {
    private static final int LENGTH_AT = 1;
    private static final int CHECKSUM_AT = 5;
    private static final int HEADER = 9;
    private static final long GREATEST_RATIO = 255;
    private static final LZ4Compressor COMPRESSOR = LZ4Factory.fastestInstance().fastCompressor();
    private static final LZ4SafeDecompressor DECOMPRESSOR =
            LZ4Factory.fastestInstance().safeDecompressor();

    private Lz4Value() {}

    public static byte[] compress(byte format, byte[] value) {
        byte[] stored = new byte[HEADER + COMPRESSOR.maxCompressedLength(value.length)];
        ByteBuffer.wrap(stored).put(format).putInt(value.length).putInt(checksum(value));
        return Arrays.copyOf(stored, HEADER + COMPRESSOR.compress(value, 0, value.length, stored, HEADER));
    }

    /** Throws an {@link UncheckedIOException} if it is damaged. The caller checks the format. */
    public static byte[] expand(byte[] stored) {
        int length = stored.length > HEADER ? ByteBuffer.wrap(stored).getInt(LENGTH_AT) : -1;
        if (length < 0 || length > GREATEST_RATIO * stored.length) {
            throw damaged("its length is impossible");
        }
        byte[] value = new byte[length];
        try {
            if (DECOMPRESSOR.decompress(stored, HEADER, stored.length - HEADER, value, 0) != length
                    || checksum(value) != ByteBuffer.wrap(stored).getInt(CHECKSUM_AT)) {
                throw damaged("its length or its checksum is wrong");
            }
        } catch (LZ4Exception e) {
            throw damaged("it does not decompress");
        }
        return value;
    }

    private static int checksum(byte[] value) {
        CRC32C crc = new CRC32C();
        crc.update(value);
        return (int) crc.getValue();
    }

    private static UncheckedIOException damaged(String cause) {
        return new UncheckedIOException(new IOException("A stored value is damaged: " + cause));
    }
}
