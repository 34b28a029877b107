package io.muster.cli.simulation;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** Where simulated endpoints connect over PT-TLS, and whom they trust there. */
public record Gateway(String host, int port, SSLContext trust) {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    /** From {@code HOST:PORT}, with an IPv6 address in brackets. */
    public static Gateway at(String address, SSLContext trust) {
        if (!address.matches(".+:\\d{1,5}")) {
            throw new IllegalArgumentException("'" + address + "' is not HOST:PORT");
        }
        int colon = address.lastIndexOf(':');
        String host = address.substring(0, colon).replaceAll("^\\[|]$", "");
        InetSocketAddress checked =
                InetSocketAddress.createUnresolved(host, Integer.parseInt(address.substring(colon + 1)));
        return new Gateway(host, checked.getPort(), trust);
    }

    SSLSocket connect() throws IOException {
        SSLSocket socket = (SSLSocket) trust.getSocketFactory().createSocket();
        try {
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            socket.setSSLParameters(parameters);
            socket.setTcpNoDelay(true);
            socket.connect(new InetSocketAddress(host, port), (int) TIMEOUT.toMillis());
            socket.setSoTimeout((int) TIMEOUT.toMillis());
            socket.startHandshake();
            socket.setSoTimeout(0);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }
}
