package io.muster.local;

import io.muster.embedded.internal.Loopback;
import io.muster.embedded.internal.StartException;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Where the instance listens. */
final class Listeners {
    private static final int LAST_PORT = 65_535;

    @Option(names = "--http-port", paramLabel = "PORT", description = "The API and console (${DEFAULT-VALUE}).")
    int http = 8080;

    @Option(names = "--pt-tls-port", paramLabel = "PORT", description = "Agents and strongSwan (${DEFAULT-VALUE}).")
    int ptTls = 2710;

    @Option(names = "--radius-port", paramLabel = "PORT", description = "RADIUS, over UDP (${DEFAULT-VALUE}).")
    int radius = 11812;

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "The Kafka broker (${DEFAULT-VALUE}).")
    int kafka = 9092;

    @Option(
            names = "--server-name",
            paramLabel = "NAME",
            description = "A name or address by which other machines reach this one. It goes into the certificate,"
                    + " and PT-TLS and RADIUS then listen on every interface. May be repeated.")
    List<String> serverNames = new ArrayList<>();

    String url() {
        return "http://" + Loopback.HOST + ":" + http;
    }

    String kafkaAddress() {
        return Loopback.HOST + ":" + kafka;
    }

    String ptTlsAddress() {
        return Loopback.HOST + ":" + ptTls;
    }

    String radiusAddress() {
        return Loopback.HOST + ":" + radius;
    }

    /** What an endpoint is told to connect to. */
    String advertisedPtTlsAddress() {
        String host = serverNames.isEmpty() ? Loopback.HOST : serverNames.get(0);
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + ptTls;
    }

    /** The interface for endpoints. The API and the broker stay on loopback, since they have no TLS here. */
    String endpointHost() {
        return serverNames.isEmpty() ? Loopback.HOST : "0.0.0.0";
    }

    List<String> certificateNames() {
        return Stream.concat(Stream.of("localhost", Loopback.HOST), serverNames.stream())
                .distinct()
                .toList();
    }

    /** Fails now, in one line, rather than half a minute later in a server's stack trace. */
    void checkFree() {
        Map<Integer, String> claimed = new HashMap<>();
        checkTcp("--http-port", Loopback.HOST, http, claimed);
        checkTcp("--pt-tls-port", endpointHost(), ptTls, claimed);
        checkTcp("--kafka-port", Loopback.HOST, kafka, claimed);
        try {
            new DatagramSocket(address("--radius-port", endpointHost(), radius)).close();
        } catch (IOException e) {
            throw taken("--radius-port", radius, e);
        }
    }

    private static void checkTcp(String option, String host, int port, Map<Integer, String> claimed) {
        String other = claimed.put(port, option);
        if (other != null) {
            throw new StartException(other + " and " + option + " are both " + port + ". Give each a port of its own.");
        }
        try (ServerSocket socket = new ServerSocket()) {
            socket.bind(address(option, host, port));
        } catch (IOException e) {
            throw taken(option, port, e);
        }
        Loopback.reserve(port);
    }

    private static InetSocketAddress address(String option, String host, int port) {
        if (port < 1 || port > LAST_PORT) {
            throw new StartException(option + " is " + port + ". Choose a port from 1 to " + LAST_PORT + ".");
        }
        return new InetSocketAddress(host, port);
    }

    private static StartException taken(String option, int port, IOException cause) {
        return new StartException(
                "Cannot listen on port " + port + " (" + cause.getMessage() + "). Free it, or choose another with "
                        + option + ".",
                cause);
    }
}
