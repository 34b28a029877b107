package io.muster.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** A PT-TLS client on loopback that knows the framing and the login, and shares no code with the product. */
public final class PtTlsSocket implements AutoCloseable {
    public static final int HEADER_LENGTH = 16;
    public static final int VERSION_REQUEST = 1;
    public static final int SASL_MECHANISMS = 3;
    public static final int SASL_SELECTION = 4;
    public static final int BATCH = 7;
    public static final int ERROR = 8;
    private static final String HOST = "127.0.0.1";
    private static final int TIMEOUT_MILLIS = 120_000;

    /** One message from the server. */
    @SuppressWarnings("ArrayRecordComponent") // Compared by hex(), never as a whole.
    public record Message(int type, byte[] value) {
        public String hex() {
            return HexFormat.of().formatHex(value);
        }
    }

    private final SSLSocket socket;
    private int nextId;

    private PtTlsSocket(SSLSocket socket) {
        this.socket = socket;
    }

    public static PtTlsSocket connect(int port, SSLContext tls) {
        return connect(port, tls, HOST);
    }

    /** Connects from another loopback address, with only those TLS versions if any is given. */
    public static PtTlsSocket connect(int port, SSLContext tls, String from, String... protocols) {
        try {
            SSLSocket socket = (SSLSocket) tls.getSocketFactory().createSocket(plain(port, from), HOST, port, true);
            SSLParameters parameters = socket.getSSLParameters();
            parameters.setEndpointIdentificationAlgorithm("HTTPS");
            if (protocols.length > 0) {
                parameters.setProtocols(protocols);
            }
            socket.setSSLParameters(parameters);
            socket.startHandshake();
            return new PtTlsSocket(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A TCP connection that has not begun TLS. */
    @SuppressWarnings("AddressSelection") // Both are literal addresses.
    public static Socket plain(int port, String from) throws IOException {
        Socket socket = new Socket(InetAddress.getByName(HOST), port, InetAddress.getByName(from), 0);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.setTcpNoDelay(true);
        return socket;
    }

    public static byte[] header(int type, int length, int id) {
        return ByteBuffer.allocate(HEADER_LENGTH)
                .putInt(0)
                .putInt(type)
                .putInt(length)
                .putInt(id)
                .array();
    }

    /** Logs in with SASL PLAIN, and returns whether the server agreed. */
    public boolean logIn(String name, String password) {
        if (!agreeVersion() || receive().isEmpty()) {
            return false;
        }
        send(SASL_SELECTION, ("\5PLAIN\0" + name + "\0" + password).getBytes(UTF_8));
        return receive().filter(result -> result.hex().equals("0000")).isPresent() && hearsEndOfLogin();
    }

    /** Logs in with the certificate of the TLS handshake, and returns whether the server agreed. */
    public boolean logIn() {
        return agreeVersion() && hearsEndOfLogin();
    }

    public void send(int type, byte[] value) {
        byte[] message =
                Arrays.copyOf(header(type, HEADER_LENGTH + value.length, nextId++), HEADER_LENGTH + value.length);
        System.arraycopy(value, 0, message, HEADER_LENGTH, value.length);
        write(message);
    }

    public void write(byte[] bytes) {
        try {
            socket.getOutputStream().write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Blocks for the next message. Empty when the connection has ended, cleanly or not. */
    public Optional<Message> receive() {
        try {
            ByteBuffer header = ByteBuffer.wrap(socket.getInputStream().readNBytes(HEADER_LENGTH));
            return header.remaining() < HEADER_LENGTH
                    ? Optional.empty()
                    : Optional.of(new Message(
                            header.getInt(4), socket.getInputStream().readNBytes(header.getInt(8) - HEADER_LENGTH)));
        } catch (SocketTimeoutException e) {
            throw new AssertionError("The server neither spoke nor hung up", e);
        } catch (IOException reset) {
            return Optional.empty();
        }
    }

    public String protocol() {
        return socket.getSession().getProtocol();
    }

    public X509Certificate serverCertificate() {
        try {
            return (X509Certificate) socket.getSession().getPeerCertificates()[0];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private boolean agreeVersion() {
        send(VERSION_REQUEST, new byte[] {0, 1, 1, 1});
        return receive().filter(response -> response.hex().equals("00000001")).isPresent();
    }

    private boolean hearsEndOfLogin() {
        return receive()
                .filter(list -> list.type() == SASL_MECHANISMS && list.value().length == 0)
                .isPresent();
    }
}
