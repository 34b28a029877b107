package io.muster.protocol.session;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbError;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pbtnc.PbTncException;
import io.muster.protocol.pbtnc.Role;
import io.muster.protocol.pttls.Frame;
import io.muster.protocol.pttls.Framer;
import io.muster.protocol.pttls.PtErrorCode;
import io.muster.protocol.pttls.PtMessage;
import io.muster.protocol.pttls.PtTlsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What both ends do alike: framing, message identifiers, errors, and the PB-TNC state machine. */
final class Link {
    /** What one end makes of the traffic, as events of type {@code E}. */
    interface End<E> {
        boolean negotiated();

        Optional<E> negotiate(PtMessage message);

        Optional<E> received(Batch batch, int length);

        E closed(CloseCause cause, String detail);
    }

    private final Role role;
    private final Framer framer = new Framer();
    private final List<Bytes> output = new ArrayList<>();
    private PbState state = PbState.INIT;
    private int nextId;

    Link(Role role) {
        this.role = role;
    }

    PbState state() {
        return state;
    }

    long buffered() {
        return framer.buffered();
    }

    void append(Bytes bytes) {
        if (state != PbState.END) {
            framer.append(bytes);
        }
    }

    /** Reads messages until one makes an event or the input runs out. */
    <E> Optional<E> poll(End<E> end) {
        while (state != PbState.END) {
            Optional<Frame> frame = Optional.empty();
            try {
                frame = framer.next(end.negotiated() ? Framer.MAX_LENGTH : Framer.MAX_LENGTH_BEFORE_LOGIN);
                if (frame.isEmpty()) {
                    break;
                }
                Optional<E> event = dispatch(frame.get(), end);
                if (event.isPresent()) {
                    return event;
                }
            } catch (PtTlsException e) {
                // An error is never answered with an error (RFC 6876 section 3.9).
                if (frame.filter(Frame::isError).isEmpty()) {
                    send(PtMessage.PtError.of(e.code(), frame.map(Frame::bytes).orElseGet(framer::partial)));
                }
                boolean noLogin = e.code() == PtErrorCode.SASL_MECHANISM_ERROR;
                return finish(
                        end, noLogin ? CloseCause.LOGIN_REFUSED : CloseCause.MALFORMED, "PT-TLS: " + e.getMessage());
            } catch (PbTncException e) {
                send(BatchType.CLOSE, explained(e));
                return finish(end, CloseCause.MALFORMED, "PB-TNC: " + e.getMessage());
            }
        }
        return Optional.empty();
    }

    void send(PtMessage message) {
        output.add(message.encode(Integer.toUnsignedLong(nextId++)));
    }

    /** Does nothing once the session is over, since the peer may end it at any time. */
    void send(BatchType type, List<? extends PbMessage> messages) {
        if (state != PbState.END) {
            PbState next = state.afterSending(role, type)
                    .orElseThrow(() -> new IllegalStateException("Cannot send " + type + " in state " + state));
            send(new PtMessage.PbTncBatch(new Batch(role, type, List.copyOf(messages)).encode()));
            state = next;
        }
    }

    void end() {
        state = PbState.END;
    }

    <E> Optional<E> finish(End<E> end, CloseCause cause, String detail) {
        end();
        return Optional.of(end.closed(cause, detail));
    }

    Bytes takeOutput() {
        Bytes all = output.isEmpty() ? Bytes.EMPTY : output.get(0);
        if (output.size() > 1) {
            WireWriter joined = new WireWriter();
            output.forEach(joined::bytes);
            all = joined.toBytes();
        }
        output.clear();
        return all;
    }

    private <E> Optional<E> dispatch(Frame frame, End<E> end) {
        PtMessage message = PtMessage.decode(frame);
        if (message instanceof PtMessage.PtError error) {
            CloseCause cause =
                    error.is(PtErrorCode.SASL_MECHANISM_ERROR) ? CloseCause.LOGIN_REFUSED : CloseCause.PEER_ERROR;
            return error.fatal() ? finish(end, cause, "PT-TLS: " + error.describe()) : Optional.empty();
        }
        if (message instanceof PtMessage.Unknown unknown && !unknown.experimental()) {
            send(PtMessage.PtError.of(PtErrorCode.TYPE_NOT_SUPPORTED, frame.bytes()));
            return Optional.empty();
        }
        if (!end.negotiated()) {
            return end.negotiate(message);
        }
        if (message instanceof PtMessage.PbTncBatch carried) {
            return receive(carried.batch(), end);
        }
        throw PtTlsException.unexpected(message, "after the negotiation");
    }

    private <E> Optional<E> receive(Bytes bytes, End<E> end) {
        Batch batch = Batch.decode(bytes, role.peer(), state);
        state = state.afterReceiving(batch.sender(), batch.type()).orElseThrow();
        Optional<PbError> fatal =
                batch.all(PbError.class).stream().filter(PbError::fatal).findFirst();
        if (fatal.isEmpty() && batch.type() != BatchType.CLOSE) {
            return end.received(batch, bytes.length());
        }
        Optional<String> reason = batch.all(PbMessage.ReasonString.class).stream()
                .map(PbMessage.ReasonString::text)
                .findFirst();
        if (fatal.isPresent()) {
            String detail = "PB-TNC: " + fatal.get().describe()
                    + reason.map(text -> " (" + text + ")").orElse("");
            return finish(end, CloseCause.PEER_ERROR, detail);
        }
        return finish(end, CloseCause.PEER_CLOSED, reason.orElse("the peer closed the session"));
    }

    /** PB-Error has no room for words. A server may add them, except to the version error (RFC 5793 section 4.9.2). */
    private List<PbMessage> explained(PbTncException fault) {
        return role == Role.SERVER && fault.error().code() != PbError.VERSION_NOT_SUPPORTED
                ? List.of(fault.error(), new PbMessage.ReasonString(String.valueOf(fault.getMessage()), "en"))
                : List.of(fault.error());
    }
}
