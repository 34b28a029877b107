package io.muster.testing;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** Debian's freeradius on a loopback port, with a configuration of the test's own and one client, at 127.0.0.1. */
public final class FreeRadius implements AutoCloseable {
    private static final String SECRET = "secret-of-the-nas";
    private static final String BASE = """
            libdir = /usr/lib/freeradius
            run_dir = ${confdir}
            logdir = ${confdir}
            security {
                allow_core_dumps = no
                reject_delay = 0
            }
            client nas {
                ipaddr = 127.0.0.1
                secret = %s
            }
            """.formatted(SECRET);
    private static final int POLLS = 1500;

    private final Process process;
    private final Path log;
    private final int port;

    /** Starts it and waits until it serves. The configuration is made from the port that it must listen on. */
    public FreeRadius(Path directory, IntFunction<String> configuration) throws IOException, InterruptedException {
        String program = Outside.program("freeradius").toString();
        try (DatagramSocket free = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Files.writeString(directory.resolve("radiusd.conf"), BASE + configuration.apply(port));
        log = directory.resolve("freeradius.log");
        process = new ProcessBuilder(program, "-X", "-d", directory.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        for (int poll = 0; !log().contains("Ready to process requests"); poll++) {
            if (process.waitFor(20, TimeUnit.MILLISECONDS) || poll == POLLS) {
                close();
                throw new AssertionError("freeradius did not start:\n" + log());
            }
        }
    }

    public RadClient client() {
        return new RadClient(port, SECRET);
    }

    /** Its debug output so far. */
    public String log() throws IOException {
        return Files.readString(log);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
