package io.muster.gateway.pttls;

import io.muster.protocol.Bytes;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.impl.NetSocketInternal;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** One accepted socket. It starts as plain TCP, so that limits apply before a TLS handshake has cost anything. */
final class TlsSocket {
    private final NetSocket socket;
    private final Tls tls;
    private @Nullable SSLEngine engine;
    private boolean reading = true;

    TlsSocket(NetSocket socket, Tls tls) {
        this.socket = socket;
        this.tls = tls;
    }

    String address() {
        return socket.remoteAddress().hostAddress();
    }

    /** {@code writable} hears that the peer has caught up with the output, and {@code lost} why the socket closed. */
    void listen(Consumer<Bytes> input, Runnable writable, BiConsumer<DisconnectCause, String> lost) {
        socket.handler(buffer -> input.accept(Bytes.wrap(buffer.getBytes())));
        socket.drainHandler(drained -> writable.run());
        socket.exceptionHandler(failure -> report(failure, lost));
        // The end comes after all input, which the close of a paused socket does not.
        socket.endHandler(end -> lost.accept(DisconnectCause.HUNG_UP, "The endpoint hung up."));
    }

    /** Call before the event loop reads from the socket. A failure is reported like any other loss. */
    void startTls() {
        engine = tls.newEngine();
        SslHandler handler = new SslHandler(engine);
        // The login's timeout covers the handshake.
        handler.setHandshakeTimeoutMillis(0);
        channel().pipeline().addFirst(handler);
    }

    /** The client's certificate, if it showed one that is trusted. */
    Optional<X509Certificate> certificate() {
        return Optional.ofNullable(engine).flatMap(tls::trustedClient);
    }

    void write(Bytes bytes) {
        if (!bytes.isEmpty()) {
            socket.write(Buffer.buffer(bytes.toArray()));
        }
    }

    boolean isBackedUp() {
        return socket.writeQueueFull();
    }

    void setReading(boolean wanted) {
        if (wanted != reading) {
            reading = wanted;
            if (wanted) {
                socket.resume();
            } else {
                socket.pause();
            }
        }
    }

    /** Goes to Netty, since {@link NetSocket#close} would wait for ever on a peer that does not read. */
    @SuppressWarnings("FutureReturnValueIgnored")
    void close() {
        channel().flush().close();
    }

    private ChannelHandlerContext channel() {
        return ((NetSocketInternal) socket).channelHandlerContext();
    }

    private static void report(Throwable failure, BiConsumer<DisconnectCause, String> lost) {
        Throwable cause =
                failure instanceof DecoderException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof NotSslRecordException) {
            // Its message may quote all that was sent, a password included.
            lost.accept(DisconnectCause.TLS_FAILED, "The client does not speak TLS.");
        } else if (cause instanceof SSLException) {
            lost.accept(DisconnectCause.TLS_FAILED, "TLS failed: " + cause.getMessage());
        } else {
            lost.accept(DisconnectCause.HUNG_UP, "The connection was lost: " + cause);
        }
    }
}
