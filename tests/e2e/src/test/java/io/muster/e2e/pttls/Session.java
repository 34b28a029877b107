package io.muster.e2e.pttls;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Muster;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.Role;
import io.muster.testing.Pem;
import io.muster.testing.PtTlsSocket;
import java.util.List;

/** A connection that has logged in, batch by batch. It checks no state, so a test may send what it likes. */
public record Session(PtTlsSocket socket) implements AutoCloseable {
    public static Session open(Muster muster, String name, String password) {
        return open(PtTlsSocket.connect(muster.ptTlsPort(), Pem.trusting(muster.ca())), name, password);
    }

    public static Session open(PtTlsSocket socket, String name, String password) {
        assertThat(socket.logIn(name, password)).as("login of %s", name).isTrue();
        return new Session(socket);
    }

    /** One PA-TNC message from a collector. */
    public static PbPa message(PaType type, List<Attribute> attributes) {
        return new PbPa(type, (int) type.subtype(), PbPa.ANY, false, new PaMessage(1, attributes).encode());
    }

    /** The attributes of one subtype in a batch. */
    public static List<Attribute> attributes(Batch batch, PaType type) {
        return batch.all(PbPa.class).stream()
                .filter(message -> message.type().equals(type))
                .flatMap(message -> PaMessage.decode(message.body()).attributes().stream())
                .toList();
    }

    public void send(BatchType type, List<? extends PbMessage> messages) {
        Batch batch = new Batch(Role.CLIENT, type, List.copyOf(messages));
        socket.send(PtTlsSocket.BATCH, batch.encode().toArray());
    }

    /** Blocks for the server's next batch. */
    public Batch receive() {
        PtTlsSocket.Message message = socket.receive().orElseThrow(() -> new AssertionError("The server hung up"));
        assertThat(message.type())
                .as("PT-TLS type of %s", Bytes.wrap(message.value()))
                .isEqualTo(PtTlsSocket.BATCH);
        return Batch.decode(Bytes.wrap(message.value()));
    }

    /** Blocks until the server has sent CLOSE and hung up, and returns its reason. */
    public String awaitClose() {
        Batch batch = receive();
        assertThat(batch.type()).isEqualTo(BatchType.CLOSE);
        assertThat(socket.receive()).isEmpty();
        return batch.all(PbMessage.ReasonString.class).get(0).text();
    }

    @Override
    public void close() {
        socket.close();
    }
}
