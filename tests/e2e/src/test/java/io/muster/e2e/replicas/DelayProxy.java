package io.muster.e2e.replicas;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Passes connections on to a port on loopback, and delays what the server sends without limiting its rate. */
final class DelayProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile Duration delay = Duration.ZERO;

    private interface Step {
        void run() throws IOException, InterruptedException;
    }

    DelayProxy(int target) throws IOException {
        run(threads, listener, () -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                client.setTcpNoDelay(true);
                server.setTcpNoDelay(true);
                run(threads, server, () -> {
                    client.getInputStream().transferTo(server.getOutputStream());
                    server.close();
                });
                run(threads, client, () -> copyLate(server, client));
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    void delay(Duration roundTrip) {
        delay = roundTrip;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    private void copyLate(Socket from, Socket to) throws IOException {
        ExecutorService writer = Executors.newSingleThreadExecutor();
        try {
            byte[] buffer = new byte[1 << 16];
            int length;
            while ((length = from.getInputStream().read(buffer)) >= 0) {
                byte[] bytes = Arrays.copyOf(buffer, length);
                long due = System.nanoTime() + delay.toNanos();
                run(writer, to, () -> {
                    TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
                    to.getOutputStream().write(bytes);
                });
            }
            run(writer, to, to::close);
        } finally {
            writer.shutdown();
        }
    }

    /** A failure closes the socket, which is how the other side learns of it. */
    private static void run(Executor executor, AutoCloseable socket, Step step) {
        executor.execute(() -> {
            try {
                step.run();
            } catch (IOException | InterruptedException hungUp) {
                try {
                    socket.close();
                } catch (Exception e) {
                    throw new IllegalStateException(e);
                }
            }
        });
    }
}
