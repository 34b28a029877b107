package io.muster.bench.load;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Passes one TCP connection on to a port on loopback, and counts its payload. */
public final class ByteCounter implements AutoCloseable {
    private final ServerSocket listener;
    private final CompletableFuture<Long> total;

    public ByteCounter(int target) throws IOException {
        ServerSocket own = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        listener = own;
        total = Load.blocking(() -> {
            try (Socket client = own.accept();
                    Socket server = new Socket(InetAddress.getLoopbackAddress(), target)) {
                CompletableFuture<Long> down = Load.blocking(() -> copy(server, client));
                return copy(client, server) + down.get();
            }
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Of both directions, once the connection has ended. */
    public long awaitTotal() throws ExecutionException, InterruptedException {
        return total.get();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private static long copy(Socket from, Socket to) {
        byte[] buffer = new byte[8192];
        long count = 0;
        try {
            for (int length = from.getInputStream().read(buffer);
                    length >= 0;
                    length = from.getInputStream().read(buffer)) {
                count += length;
                to.getOutputStream().write(buffer, 0, length);
            }
            to.shutdownOutput();
            return count;
        } catch (IOException hungUp) {
            return count;
        }
    }
}
