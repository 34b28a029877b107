package io.muster.protocol.tag;

import com.fasterxml.jackson.dataformat.cbor.CBORParser;
import io.muster.protocol.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import org.tukaani.xz.ArrayCache;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.XZInputStream;

/** Takes a file apart into its CoSWID tags, and notes whatever it has to pass over. */
final class TagSplitter {
    /** python-uswid compresses with xz's highest preset, whose dictionary takes 64 MiB. */
    private static final int MAX_DECODER_KIB = 66 * 1024;

    private static final byte XZ_FIRST_BYTE = (byte) 0xFD;

    private final List<Bytes> tags = new ArrayList<>();
    private final ArrayCache dictionaries = new BasicArrayCache();
    private boolean whole = true;
    private int itemsLeft = TagFile.MAX_TAGS;
    private int bytesLeft = Tags.MAX_SIZE;

    private TagSplitter() {}

    static Optional<TagFile> split(byte[] file) {
        TagSplitter splitter = new TagSplitter();
        if (UswidHeader.next(file, 0) < file.length) {
            splitter.containers(file);
        } else if (CoswidReader.recognises(file)) {
            splitter.sequence(file);
        } else {
            return Optional.empty();
        }
        return Optional.of(new TagFile(splitter.tags, splitter.whole));
    }

    private void containers(byte[] file) {
        int offset = 0;
        while (offset < file.length) {
            int start = UswidHeader.next(file, offset);
            // Other bytes between containers may be one whose header is damaged.
            whole &= endOfContent(file, offset, start) == offset;
            offset = start < file.length ? container(file, start) : start;
        }
    }

    /** Returns where to look for the next one. */
    private int container(byte[] file, int start) {
        try {
            UswidHeader header = UswidHeader.read(file, start);
            int from = start + header.length();
            int end = (int) Math.min(from + header.payloadLength(), file.length);
            whole &= end - from == header.payloadLength() && header.format() == 0;
            if (header.format() == 0) {
                sequence(unpack(header.compression(), Arrays.copyOfRange(file, from, end)));
            }
            return end;
        } catch (UnreadableTagException | IOException | RuntimeException e) {
            whole = false;
            return start + 1;
        }
    }

    private byte[] unpack(int compression, byte[] payload) throws IOException {
        if (bytesLeft == 0) {
            throw new IOException("the file unpacks to too much");
        }
        // A fault costs half of the allowance, or a file of many faulty containers could take hours.
        int allowed = bytesLeft;
        bytesLeft /= 2;
        try (InputStream in = decoder(compression, payload)) {
            byte[] plain = in.readNBytes(allowed);
            whole &= in.read() < 0;
            bytesLeft = allowed - plain.length;
            return plain;
        }
    }

    private InputStream decoder(int compression, byte[] payload) throws IOException {
        InputStream in = new ByteArrayInputStream(payload);
        return switch (compression) {
            case UswidHeader.UNCOMPRESSED -> in;
            case UswidHeader.ZLIB -> new InflaterInputStream(in);
            case UswidHeader.LZMA ->
                payload.length > 0 && payload[0] == XZ_FIRST_BYTE
                        ? new XZInputStream(in, MAX_DECODER_KIB, dictionaries)
                        : new LZMAInputStream(in, MAX_DECODER_KIB, dictionaries);
            default -> throw new IOException("compression " + compression + " is not known");
        };
    }

    private void sequence(byte[] items) {
        int end = endOfContent(items, 0, items.length);
        try (CBORParser cbor = CoswidReader.parser(items)) {
            int start = 0;
            while (start < end) {
                if (itemsLeft == 0 || cbor.nextToken() == null) {
                    whole = false;
                    return;
                }
                itemsLeft--;
                cbor.skipChildren();
                cbor.finishToken();
                int next = (int) cbor.currentLocation().getByteOffset();
                add(Arrays.copyOfRange(items, start, next));
                start = next;
            }
        } catch (IOException | RuntimeException e) {
            whole = false;
        }
    }

    private void add(byte[] item) {
        if (CoswidReader.recognises(item) && Tags.read(item) instanceof Tag) {
            tags.add(Bytes.wrap(item));
        } else {
            whole = false;
        }
    }

    /** Where only padding follows: that of a flash chip or a linker, or an editor's last line end. */
    private static int endOfContent(byte[] bytes, int from, int to) {
        int end = to;
        while (end > from && isPadding(bytes[end - 1])) {
            end--;
        }
        return end;
    }

    private static boolean isPadding(byte value) {
        return value == 0 || value == (byte) 0xFF || value == '\n' || value == '\r';
    }
}
