package io.muster.subscription.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.runtime.internal.storage.Lz4Value;
import io.muster.schemas.Codec;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * One kind of value in the task's store, by name and number. All kinds share one store, since each store costs a
 * RocksDB instance and a changelog. A value of any size is kept in pieces that fit the changelog's message limit.
 *
 * <p>A key is the kind's letter, the name in UTF-8, the number (8 bytes) and the piece (2 bytes). Each piece starts with
 * the count of pieces (2 bytes). Joined, they are Avro or, unless it is small, an {@link Lz4Value} of it. A key of the
 * letter alone, in upper case, marks that a value of the kind has had several pieces. A new layout takes new letters.
 */
public final class TypedStore<T extends SpecificRecord> {
    private static final int PIECE = 512 * 1024;
    private static final int SMALL = 768;
    private static final byte COMPRESSED = 'L';
    private static final int SUFFIX = Long.BYTES + Short.BYTES;

    /** The letters are stored, so they never change. */
    public enum Kind {
        ENDPOINT('e'),
        BUCKET('b'),
        PART('p'),
        TRANSFERS('t'),
        SUBSCRIPTION('s'),
        CATCH_UP('c'),
        INTRODUCED('i'),
        QUEUE('q'),
        QUEUE_POSITION('h');

        private final byte letter;

        Kind(char letter) {
            this.letter = (byte) letter;
        }
    }

    private final KeyValueStore<Bytes, byte[]> store;
    private final Kind kind;
    private final Codec<T> codec;

    /** Until then a write cannot leave pieces behind, and so needs no read first. */
    private boolean hasSplit;

    public TypedStore(KeyValueStore<Bytes, byte[]> store, Kind kind, Class<T> type) {
        this.store = store;
        this.kind = kind;
        this.codec = Codec.of(type);
        hasSplit = store.get(splitMark()) != null;
    }

    /** The order in which {@link #namesAfter} lists names. */
    public static int compare(String left, String right) {
        return Arrays.compareUnsigned(left.getBytes(UTF_8), right.getBytes(UTF_8));
    }

    public Optional<T> get(String name) {
        return get(name, 0);
    }

    public Optional<T> get(String name, long number) {
        byte[] first = store.get(key(name, number, 0));
        if (first == null) {
            return Optional.empty();
        }
        ByteArrayOutputStream value = new ByteArrayOutputStream(first.length);
        for (int piece = 0; piece < pieces(first); piece++) {
            byte[] bytes = piece == 0 ? first : Objects.requireNonNull(store.get(key(name, number, piece)));
            value.write(bytes, Short.BYTES, bytes.length - Short.BYTES);
        }
        byte[] stored = value.toByteArray();
        return Optional.of(codec.decode(stored[0] == COMPRESSED ? Lz4Value.expand(stored) : stored));
    }

    public void put(String name, T value) {
        put(name, 0, value);
    }

    public void put(String name, long number, T value) {
        byte[] plain = codec.encode(value);
        byte[] bytes = plain.length > SMALL ? Lz4Value.compress(COMPRESSED, plain) : plain;
        int count = (bytes.length + PIECE - 1) / PIECE;
        if (hasSplit) {
            deleteFrom(name, number, count);
        } else if (count > 1) {
            hasSplit = true;
            store.put(splitMark(), new byte[0]);
        }
        for (int piece = 0; piece < count; piece++) {
            int length = Math.min(PIECE, bytes.length - piece * PIECE);
            store.put(
                    key(name, number, piece),
                    ByteBuffer.allocate(Short.BYTES + length)
                            .putShort((short) count)
                            .put(bytes, piece * PIECE, length)
                            .array());
        }
    }

    public void delete(String name) {
        delete(name, 0);
    }

    public void delete(String name, long number) {
        deleteFrom(name, number, 0);
    }

    /** The next names that have a value, after the given one. For kinds whose values have no numbers. */
    public List<String> namesAfter(String name, int limit) {
        List<String> names = new ArrayList<>();
        Bytes end = Bytes.wrap(new byte[] {kind.letter, (byte) 0xFF});
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(key(name, 1, 0), end)) {
            while (names.size() < limit && entries.hasNext()) {
                byte[] key = entries.next().key.get();
                if (ByteBuffer.wrap(key).getShort(key.length - Short.BYTES) == 0) {
                    names.add(new String(key, 1, key.length - 1 - SUFFIX, UTF_8));
                }
            }
        }
        return names;
    }

    private void deleteFrom(String name, long number, int firstPiece) {
        byte[] first = store.get(key(name, number, 0));
        int count = first == null ? 0 : pieces(first);
        for (int piece = firstPiece; piece < count; piece++) {
            store.put(key(name, number, piece), null);
        }
    }

    private Bytes splitMark() {
        return Bytes.wrap(new byte[] {(byte) Character.toUpperCase(kind.letter)});
    }

    private static int pieces(byte[] piece) {
        return ByteBuffer.wrap(piece).getShort();
    }

    private Bytes key(String name, long number, int piece) {
        byte[] text = name.getBytes(UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(1 + text.length + SUFFIX)
                .put(kind.letter)
                .put(text)
                .putLong(number)
                .putShort((short) piece)
                .array());
    }
}
