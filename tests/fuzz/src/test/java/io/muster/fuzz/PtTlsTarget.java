package io.muster.fuzz;

import static io.muster.fuzz.Checks.arrays;
import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.same;

import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.Role;
import io.muster.protocol.pttls.Framer;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.pttls.PtErrorCode;
import io.muster.protocol.pttls.PtMessage;
import io.muster.protocol.pttls.PtTlsException;
import io.muster.protocol.session.ClientSession;
import io.muster.protocol.session.ServerEvent;
import io.muster.protocol.session.ServerSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A stream, given to both ends. Neither may throw, nor behave otherwise when the stream comes in fragments. */
public final class PtTlsTarget implements Target {
    private static final Login LOGIN = Login.plain("web", "secret");
    private static final int FRAGMENT = 7;

    @Override
    public List<byte[]> seeds() {
        PtMessage version = new PtMessage.VersionRequest(1, 1, 1);
        PtMessage data = batch(Role.CLIENT, BatchType.CDATA);
        return arrays(Stream.of(
                stream(
                        version,
                        new PtMessage.SaslSelection("PLAIN", LOGIN.response()),
                        data,
                        batch(Role.CLIENT, BatchType.CLOSE)),
                stream(
                        version,
                        new PtMessage.SaslSelection("PLAIN", Bytes.EMPTY),
                        new PtMessage.SaslData(LOGIN.response())),
                stream(
                        version,
                        data,
                        new PtMessage.Unknown(9, 9, Bytes.utf8("x")),
                        batch(Role.CLIENT, BatchType.CRETRY)),
                stream(version, PtMessage.PtError.of(PtErrorCode.MALFORMED_MESSAGE, version.encode(0))),
                stream(
                        new PtMessage.VersionResponse(1),
                        new PtMessage.SaslMechanisms(List.of("EXTERNAL", "PLAIN")),
                        new PtMessage.SaslResult(PtMessage.SaslResult.SUCCESS, Bytes.EMPTY),
                        new PtMessage.SaslMechanisms(List.of()),
                        batch(Role.SERVER, BatchType.SDATA),
                        batch(Role.SERVER, BatchType.RESULT),
                        batch(Role.SERVER, BatchType.SRETRY))));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        List<Bytes> whole = List.of(Bytes.wrap(input));
        List<Bytes> fragments = new ArrayList<>();
        for (int from = 0; from < input.length; from += FRAGMENT) {
            fragments.add(Bytes.wrap(input).slice(from, Math.min(input.length, from + FRAGMENT)));
        }
        same(server(whole, false), server(fragments, false));
        same(server(whole, true), server(fragments, true));
        same(client(whole), client(fragments));
        return attempt(PtTlsException.class, () -> messages(input)).isPresent();
    }

    private static List<PtMessage> messages(byte[] input) {
        Framer framer = new Framer();
        framer.append(Bytes.wrap(input));
        return Stream.generate(() -> framer.next(Framer.MAX_LENGTH))
                .takeWhile(Optional::isPresent)
                .map(frame -> PtMessage.decode(frame.orElseThrow()))
                .toList();
    }

    private static List<Object> server(List<Bytes> reads, boolean certified) {
        ServerSession session = new ServerSession(certified);
        List<Object> seen = new ArrayList<>();
        boolean admitted = false;
        for (Bytes read : reads) {
            session.append(read);
            for (Optional<ServerEvent> event = session.poll(); event.isPresent(); event = session.poll()) {
                seen.add(event.get());
                if (event.get() instanceof ServerEvent.Claimed claimed) {
                    admitted = certified || claimed.login().equals(LOGIN);
                    session.conclude(admitted);
                } else if (event.get() instanceof ServerEvent.Received) {
                    require(admitted, "no batch is passed on before the login");
                    session.send(BatchType.RESULT, List.of(new PbMessage.Assessment(AssessmentResult.UNKNOWN)));
                }
            }
        }
        return withOutput(seen, session.takeOutput());
    }

    private static List<Object> client(List<Bytes> reads) {
        ClientSession session = new ClientSession(LOGIN);
        List<Object> seen = new ArrayList<>();
        reads.forEach(read -> seen.addAll(session.receive(read)));
        return withOutput(seen, session.takeOutput());
    }

    /** What an end sends must be readable, whatever it was sent. */
    private static List<Object> withOutput(List<Object> seen, Bytes output) {
        seen.addAll(messages(output.toArray()));
        return seen;
    }

    private static PtMessage batch(Role sender, BatchType type) {
        return new PtMessage.PbTncBatch(PbTncTarget.batch(sender, type));
    }

    private static Bytes stream(PtMessage... messages) {
        WireWriter out = new WireWriter();
        for (int id = 0; id < messages.length; id++) {
            out.bytes(messages[id].encode(id));
        }
        return out.toBytes();
    }
}
