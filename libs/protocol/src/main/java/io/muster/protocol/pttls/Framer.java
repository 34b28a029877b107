package io.muster.protocol.pttls;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.Accumulator;
import io.muster.protocol.internal.WireReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Cuts a stream into messages. Its memory follows the bytes that came, never a length field. Not thread-safe. */
public final class Framer {
    /** The longest message from a peer that has logged in. */
    public static final int MAX_LENGTH = 64 << 20;

    /** The longest message before that. */
    public static final int MAX_LENGTH_BEFORE_LOGIN = 16 << 10;

    private final Deque<Bytes> input = new ArrayDeque<>(2);
    private Accumulator current = new Accumulator(Frame.HEADER_LENGTH);
    private boolean sized;
    private long buffered;

    public void append(Bytes bytes) {
        input.add(bytes);
        buffered += bytes.length();
    }

    /** The bytes that came and are not yet part of a message that was returned. */
    public long buffered() {
        return buffered;
    }

    /** What has come of the message being read, for the error that refuses it. */
    public Bytes partial() {
        return current.toBytes();
    }

    /**
     * The next message, if it is whole.
     *
     * @throws PtTlsException as soon as a header announces a length that is impossible or above the limit
     */
    public Optional<Frame> next(int limit) {
        if (!sized && fill()) {
            Bytes header = current.toBytes();
            current = new Accumulator(announcedLength(header, limit));
            current.take(header);
            sized = true;
        }
        if (!sized || !fill()) {
            return Optional.empty();
        }
        Frame frame = Frame.decode(current.toBytes());
        buffered -= current.length();
        current = new Accumulator(Frame.HEADER_LENGTH);
        sized = false;
        return Optional.of(frame);
    }

    private boolean fill() {
        while (current.missing() > 0 && !input.isEmpty()) {
            Bytes rest = current.take(input.remove());
            if (!rest.isEmpty()) {
                input.push(rest);
            }
        }
        return current.missing() == 0;
    }

    private static int announcedLength(Bytes header, int limit) {
        long length = new WireReader(header.slice(Frame.LENGTH_OFFSET, header.length())).u32("message length");
        if (length < Frame.HEADER_LENGTH || length > limit) {
            throw new PtTlsException(
                    PtErrorCode.INVALID_PARAMETER,
                    Frame.LENGTH_OFFSET,
                    "message length is " + length + " but must be from 16 to " + limit);
        }
        return (int) length;
    }
}
