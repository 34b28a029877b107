package io.muster.agent;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.session.ServerEvent;
import io.muster.protocol.session.ServerSession;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLContext;

/** A PT-TLS server on loopback that admits one login and answers every batch with the same result. */
final class ScriptedServer implements AutoCloseable {
    static final Login LOGIN = Login.plain("web-1", "secret");

    final List<Login> logins = new CopyOnWriteArrayList<>();
    final AtomicInteger assessments = new AtomicInteger();
    private final ServerSocket listener;
    private final List<PbMessage> result;
    private volatile Socket current;

    ScriptedServer(SSLContext tls, PbMessage... result) throws IOException {
        this.listener = tls.getServerSocketFactory().createServerSocket(0, 0, InetAddress.getLoopbackAddress());
        this.result = List.of(result);
        new Thread(this::acceptAll).start();
    }

    int port() {
        return listener.getLocalPort();
    }

    void hangUp() throws IOException {
        current.close();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void acceptAll() {
        while (!listener.isClosed()) {
            try (Socket socket = listener.accept()) {
                current = socket;
                serve(socket);
            } catch (IOException connectionEnded) {
                continue;
            }
        }
    }

    private void serve(Socket socket) throws IOException {
        ServerSession session = new ServerSession(false);
        byte[] buffer = new byte[4096];
        for (int count; (count = socket.getInputStream().read(buffer)) >= 0; ) {
            session.append(Bytes.wrap(Arrays.copyOf(buffer, count)));
            for (Optional<ServerEvent> event = session.poll(); event.isPresent(); event = session.poll()) {
                if (event.get() instanceof ServerEvent.Claimed claimed) {
                    logins.add(claimed.login());
                    session.conclude(claimed.login().equals(LOGIN));
                } else if (event.get() instanceof ServerEvent.Received) {
                    assessments.incrementAndGet();
                    session.send(BatchType.RESULT, result);
                }
            }
            socket.getOutputStream().write(session.takeOutput().toArray());
        }
    }
}
