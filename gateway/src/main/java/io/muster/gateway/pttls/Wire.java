package io.muster.gateway.pttls;

import io.muster.protocol.Bytes;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.NotSslRecordException;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.impl.NetSocketInternal;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;

/** One accepted socket. It starts as plain TCP, so that limits apply before a TLS handshake has cost anything. */
final class Wire {
    private final NetSocket socket;
    private boolean reading = true;

    Wire(NetSocket socket) {
        this.socket = socket;
    }

    String address() {
        return socket.remoteAddress().hostAddress();
    }

    /** {@code writable} hears that the peer has caught up with the output, and {@code lost} why the socket closed. */
    void listen(Consumer<Bytes> input, Runnable writable, BiConsumer<Ending, String> lost) {
        socket.handler(buffer -> input.accept(Bytes.wrap(buffer.getBytes())));
        socket.drainHandler(drained -> writable.run());
        socket.exceptionHandler(failure -> report(failure, lost));
        // The end comes after all input, which the close of a paused socket does not.
        socket.endHandler(end -> lost.accept(Ending.HUNG_UP, "The endpoint hung up."));
    }

    void handshake(Runnable secured, BiConsumer<Ending, String> lost) {
        socket.upgradeToSsl().onSuccess(done -> secured.run()).onFailure(failure -> report(failure, lost));
    }

    /** The client's certificate, which the handshake has verified. */
    Optional<X509Certificate> certificate() {
        try {
            return Optional.of((X509Certificate) socket.sslSession().getPeerCertificates()[0]);
        } catch (SSLPeerUnverifiedException none) {
            return Optional.empty();
        }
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
        ChannelHandlerContext channel = ((NetSocketInternal) socket).channelHandlerContext();
        channel.flush();
        channel.close();
    }

    private static void report(Throwable failure, BiConsumer<Ending, String> lost) {
        Throwable cause =
                failure instanceof DecoderException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof NotSslRecordException) {
            // Its message may quote all that was sent, a password included.
            lost.accept(Ending.TLS_FAILED, "The client does not speak TLS.");
        } else if (cause instanceof SSLException) {
            lost.accept(Ending.TLS_FAILED, "TLS failed: " + cause.getMessage());
        } else {
            lost.accept(Ending.HUNG_UP, "The connection was lost: " + cause);
        }
    }
}
