package io.muster.cli.simulation;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.session.ClientEvent;
import io.muster.protocol.session.ClientSession;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Machine} connected to a gateway. Like the agent, it answers the server for as long as it is open, on a
 * thread of its own. Once closed it stays closed: connect the same machine again, and the server catches up from its
 * log.
 */
public final class SimulatedEndpoint implements AutoCloseable {
    private static final int READ_BUFFER = 4096;

    private final Machine machine;
    private final Socket socket;
    private final ClientSession session;
    private final Collector collector;
    private final List<CompletableFuture<ClientEvent.Result>> waiting = new ArrayList<>();
    /** The machine's last EID when the assessment under way began. */
    private long assessedEid;

    private @Nullable IOException ended;

    private SimulatedEndpoint(Machine machine, Socket socket, Login login) {
        this.machine = machine;
        this.socket = socket;
        this.session = new ClientSession(login);
        this.collector = new Collector(machine);
    }

    /** Blocks for the TLS handshake. The login follows with the first {@link #assess}. */
    public static SimulatedEndpoint connect(Gateway gateway, String name, String password, Machine machine)
            throws IOException {
        SimulatedEndpoint endpoint = new SimulatedEndpoint(machine, gateway.connect(), Login.plain(name, password));
        Thread reader = new Thread(endpoint::read, "simulated-" + name);
        reader.setDaemon(true);
        reader.start();
        return endpoint;
    }

    /**
     * Reports the machine's changes, or has it assessed anew when there are none.
     *
     * @return the first result that covers every change so far. It fails with an {@link IOException} when the
     *     connection ends first.
     */
    public synchronized CompletableFuture<ClientEvent.Result> assess() {
        if (ended != null) {
            return CompletableFuture.failedFuture(ended);
        }
        CompletableFuture<ClientEvent.Result> result = new CompletableFuture<>();
        waiting.add(result);
        if (session.state() == PbState.DECIDED) {
            begin();
        }
        flush();
        return result;
    }

    public synchronized boolean isOpen() {
        return ended == null;
    }

    @Override
    public synchronized void close() {
        if (ended == null) {
            session.close();
            flush();
            end(new IOException("the simulated endpoint was closed"));
        }
    }

    private void read() {
        byte[] buffer = new byte[READ_BUFFER];
        try (InputStream input = socket.getInputStream()) {
            for (int length = input.read(buffer); length >= 0; length = input.read(buffer)) {
                receive(Bytes.wrap(Arrays.copyOf(buffer, length)));
            }
            end(new IOException("the gateway closed the connection"));
        } catch (IOException e) {
            end(e);
        } catch (MalformedException e) {
            end(new IOException("the server sent a malformed request: " + e.getMessage(), e));
        }
    }

    private synchronized void receive(Bytes bytes) {
        ClientEvent.Result decided = null;
        for (ClientEvent event : session.receive(bytes)) {
            if (event instanceof ClientEvent.Closed closed) {
                flush();
                finish(decided);
                end(new IOException(closed.detail()));
                return;
            } else if (event instanceof ClientEvent.Result result) {
                decided = result;
            } else if (event instanceof ClientEvent.Ready && session.canSend()) {
                begin();
            } else if (event instanceof ClientEvent.Request request && session.canSend()) {
                session.send(collector.answer(request.messages()));
            }
        }
        if (assessedEid == machine.lastEid()) {
            finish(decided);
        } else if (decided != null && session.state() == PbState.DECIDED) {
            begin();
        }
        flush();
    }

    private void begin() {
        assessedEid = machine.lastEid();
        session.send(collector.opening());
    }

    private void finish(ClientEvent.@Nullable Result result) {
        if (result != null) {
            takeWaiting().forEach(future -> future.complete(result));
        }
    }

    private void flush() {
        Bytes output = session.takeOutput();
        try {
            if (!output.isEmpty()) {
                socket.getOutputStream().write(output.toArray());
            }
        } catch (IOException e) {
            end(e);
        }
    }

    private synchronized void end(IOException cause) {
        if (ended != null) {
            return;
        }
        ended = cause;
        try {
            socket.close();
        } catch (IOException e) {
            cause.addSuppressed(e);
        }
        takeWaiting().forEach(future -> future.completeExceptionally(cause));
    }

    /** A copy, since what depends on a future may call {@link #assess} again. */
    private List<CompletableFuture<ClientEvent.Result>> takeWaiting() {
        List<CompletableFuture<ClientEvent.Result>> taken = List.copyOf(waiting);
        waiting.clear();
        return taken;
    }
}
