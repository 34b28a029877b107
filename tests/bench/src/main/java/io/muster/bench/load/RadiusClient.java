package io.muster.bench.load;

import io.muster.cli.simulation.Desktop;
import io.muster.embedded.internal.Loopback;
import io.muster.protocol.Bytes;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.wsh.WshResponse;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Relays Statements of Health to a server on loopback. No request is sent twice. Thread-safe. */
public final class RadiusClient implements AutoCloseable {
    private static final int IDENTIFIERS = 256;
    private static final int SOCKETS = 32;
    private static final Bytes NO_VALIDATOR = WshResponse.NO_VALIDATOR.encode().bytes();

    /** A reply whose authenticator is right. The SoHR, if any, has the statement's correlation ID. */
    public record Answer(
            Bytes correlationId,
            boolean admitted,
            boolean quarantined,
            @Nullable Soh response) {

        /** False for what the gateway says by itself when no validator answers. */
        public boolean isJudged() {
            return response != null && !ReportEntry.join(response.entries()).equals(NO_VALIDATOR);
        }
    }

    private record Pending(Soh statement, Bytes packet, long sent, CompletableFuture<Answer> answer) {}

    private final InetSocketAddress server;
    private final String secret;
    private final Duration timeout;
    private final SohPacket encoder;
    private final List<DatagramChannel> sockets = new ArrayList<>();
    /** A slot is a socket and an identifier. */
    private final AtomicReferenceArray<@Nullable Pending> slots = new AtomicReferenceArray<>(SOCKETS * IDENTIFIERS);

    private final Queue<Integer> free = new ConcurrentLinkedQueue<>();
    private final ScheduledExecutorService sweeper = Executors.newSingleThreadScheduledExecutor();

    @SuppressWarnings("FutureReturnValueIgnored") // Closing ends the sweeps.
    public RadiusClient(int port, String secret, Duration timeout) throws GeneralSecurityException {
        this.server = Loopback.address(port);
        this.secret = secret;
        this.timeout = timeout;
        encoder = new SohPacket(secret);
        sweeper.scheduleAtFixedRate(this::giveUpOldRequests, 200, 200, TimeUnit.MILLISECONDS);
    }

    public synchronized CompletableFuture<Answer> ask(String machine, Desktop state) {
        try {
            if (free.isEmpty()) {
                openSocket();
            }
            int slot = free.remove();
            Soh statement = SohPacket.statement(machine, state);
            byte[] packet = encoder.request(slot % IDENTIFIERS, statement);
            Pending pending = new Pending(statement, Bytes.wrap(packet), System.nanoTime(), new CompletableFuture<>());
            slots.set(slot, pending);
            sockets.get(slot / IDENTIFIERS).send(ByteBuffer.wrap(packet), server);
            return pending.answer();
        } catch (IOException | GeneralSecurityException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    @Override
    public synchronized void close() throws IOException {
        sweeper.shutdownNow();
        for (DatagramChannel socket : sockets) {
            socket.close();
        }
    }

    private void openSocket() throws IOException, GeneralSecurityException {
        if (sockets.size() == SOCKETS) {
            throw new IOException(slots.length() + " requests are unanswered");
        }
        DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)
                .setOption(StandardSocketOptions.SO_RCVBUF, 1 << 20)
                .bind(Loopback.address(0));
        int first = sockets.size() * IDENTIFIERS;
        sockets.add(socket);
        SohPacket checker = new SohPacket(secret);
        Thread receiver = new Thread(() -> receive(socket, first, checker), "radius-client");
        receiver.setDaemon(true);
        receiver.start();
        for (int identifier = 0; identifier < IDENTIFIERS; identifier++) {
            free.add(first + identifier);
        }
    }

    private void receive(DatagramChannel socket, int first, SohPacket checker) {
        ByteBuffer buffer = ByteBuffer.allocateDirect(4096);
        try {
            while (socket.receive(buffer.clear()) != null) {
                byte[] reply = new byte[buffer.flip().remaining()];
                buffer.get(reply);
                int slot = first + (reply[1] & 0xFF);
                Pending pending = slots.get(slot);
                // A late reply to a request that was given up fails this check, and so does a wrongly signed one.
                if (pending != null && checker.answers(reply, pending.packet().toArray()) && release(slot, pending)) {
                    try {
                        pending.answer().complete(SohPacket.read(reply, pending.statement()));
                    } catch (RuntimeException e) {
                        pending.answer().completeExceptionally(e);
                    }
                }
            }
        } catch (IOException e) {
            if (socket.isOpen()) {
                System.err.println("muster: The RADIUS client stopped reading: " + e);
            }
        }
    }

    private void giveUpOldRequests() {
        long now = System.nanoTime();
        for (int slot = 0; slot < slots.length(); slot++) {
            Pending pending = slots.get(slot);
            if (pending != null && now - pending.sent() > timeout.toNanos() && release(slot, pending)) {
                pending.answer().completeExceptionally(new TimeoutException("No reply within " + timeout));
            }
        }
    }

    private boolean release(int slot, Pending pending) {
        return slots.compareAndSet(slot, pending, null) && free.add(slot);
    }
}
