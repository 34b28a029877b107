package io.muster.embedded.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** The address that the embedded servers listen on. */
public final class Loopback {
    public static final String HOST = "127.0.0.1";

    // Below the range that Linux gives to outgoing connections, one of which could take the port before its server.
    private static final int FIRST_PORT = 12_000;
    private static final int LAST_PORT = 32_767;
    private static final int ATTEMPTS = 200;
    private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

    private Loopback() {}

    /** A TCP port that is free now, and that this process has not handed out before. */
    public static int freePort() {
        IOException failure = new IOException("Every port was handed out");
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(FIRST_PORT, LAST_PORT + 1);
            if (GIVEN.add(port)) {
                try (ServerSocket socket = new ServerSocket()) {
                    socket.bind(address(port));
                    return port;
                } catch (IOException e) {
                    failure = e;
                }
            }
        }
        throw new UncheckedIOException("No free port on " + HOST, failure);
    }

    @SuppressWarnings("AddressSelection") // A literal names one address.
    public static InetSocketAddress address(int port) {
        return new InetSocketAddress(HOST, port);
    }

    /** Keeps {@link #freePort} from handing out a port that the user chose for a server that is not up yet. */
    public static void reserve(int port) {
        GIVEN.add(port);
    }
}
