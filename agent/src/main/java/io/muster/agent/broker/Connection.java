package io.muster.agent.broker;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.muster.protocol.Bytes;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocket;
import jdk.net.ExtendedSocketOptions;

/** A TLS connection with a thread for each direction, so that its owner waits in one place and never on the socket. */
final class Connection implements Closeable {
    private static final int CONNECT_TIMEOUT_MILLIS = 15_000;
    private static final int CHUNK = 16 * 1024;
    private static final int KEEPALIVE_IDLE_SECONDS = 60;
    private static final int KEEPALIVE_INTERVAL_SECONDS = 10;

    private final Socket plain;
    private final SSLSocket socket;
    private final BlockingQueue<Signal> signals = new ArrayBlockingQueue<>(64);
    private final Thread reader = daemon(this::readAll, "connection-reader");
    private final ExecutorService writer = Executors.newSingleThreadExecutor(task -> daemon(task, "connection-writer"));
    private volatile long lastActivity = System.nanoTime();

    private Connection(Socket plain, SSLSocket socket) {
        this.plain = plain;
        this.socket = socket;
    }

    static Connection open(ServerAddress server, TlsSettings tls) throws IOException {
        Socket plain = new Socket();
        try {
            plain.connect(new InetSocketAddress(server.host(), server.port()), CONNECT_TIMEOUT_MILLIS);
            plain.setTcpNoDelay(true);
            keepAlive(plain);
            plain.setSoTimeout(CONNECT_TIMEOUT_MILLIS);
            Connection connection = new Connection(plain, tls.secure(plain, server));
            plain.setSoTimeout(0);
            connection.reader.start();
            return connection;
        } catch (IOException e) {
            plain.close();
            throw e;
        }
    }

    /** The next bytes from the server, or none after a {@link #wake()} or once the time is up. */
    Bytes await(long nanos) throws IOException, InterruptedException {
        Signal signal = signals.poll(nanos, NANOSECONDS);
        if (signal instanceof Signal.Lost lost) {
            throw lost.cause();
        }
        return signal instanceof Signal.Received received ? received.bytes() : Bytes.EMPTY;
    }

    /** Safe on any thread. A full queue needs no more waking. */
    void wake() {
        signals.offer(new Signal.Received(Bytes.EMPTY));
    }

    void write(Bytes bytes) {
        if (!bytes.isEmpty()) {
            lastActivity = System.nanoTime();
            writer.execute(() -> writeAll(bytes));
        }
    }

    /** When bytes last moved in either direction, by {@link System#nanoTime()}. */
    long lastActivity() {
        return lastActivity;
    }

    /** Gives what is still to be written a moment to go out. */
    @Override
    public void close() throws IOException {
        writer.execute(this::endOutput);
        writer.shutdown();
        try {
            writer.awaitTermination(1, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            reader.interrupt();
            plain.close();
        }
    }

    /** Finds a dead server within minutes, and keeps an idle connection open through NAT. */
    private static void keepAlive(Socket socket) throws IOException {
        socket.setKeepAlive(true);
        if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_KEEPIDLE)) {
            socket.setOption(ExtendedSocketOptions.TCP_KEEPIDLE, KEEPALIVE_IDLE_SECONDS);
            socket.setOption(ExtendedSocketOptions.TCP_KEEPINTERVAL, KEEPALIVE_INTERVAL_SECONDS);
        }
    }

    private void readAll() {
        try {
            signals.put(new Signal.Lost(readUntilLost()));
        } catch (InterruptedException closed) {
            Thread.currentThread().interrupt();
        }
    }

    private IOException readUntilLost() throws InterruptedException {
        byte[] buffer = new byte[CHUNK];
        try {
            InputStream in = socket.getInputStream();
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                lastActivity = System.nanoTime();
                signals.put(new Signal.Received(Bytes.wrap(Arrays.copyOf(buffer, count))));
            }
            return new EOFException("the server closed the connection");
        } catch (IOException e) {
            return e;
        }
    }

    private void writeAll(Bytes bytes) {
        try {
            for (int done = 0; done < bytes.length(); done += CHUNK) {
                socket.getOutputStream()
                        .write(bytes.slice(done, Math.min(done + CHUNK, bytes.length()))
                                .toArray());
                lastActivity = System.nanoTime();
            }
        } catch (IOException e) {
            signals.offer(new Signal.Lost(e));
        }
    }

    private void endOutput() {
        try {
            socket.shutdownOutput();
        } catch (IOException e) {
            signals.offer(new Signal.Lost(e));
        }
    }

    private static Thread daemon(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    private sealed interface Signal {
        record Received(Bytes bytes) implements Signal {}

        record Lost(IOException cause) implements Signal {}
    }
}
