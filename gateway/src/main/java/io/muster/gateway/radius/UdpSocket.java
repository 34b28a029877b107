package io.muster.gateway.radius;

import io.muster.protocol.Bytes;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.InternetProtocolFamily;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jboss.logging.Logger;

/** A UDP socket with a thread of its own. Vert.x's would resolve an address and look up meters for each datagram. */
@SuppressWarnings("FutureReturnValueIgnored") // Failures reach the handler.
final class UdpSocket implements Executor, AutoCloseable {
    private static final Logger LOG = Logger.getLogger(UdpSocket.class);

    /** Room for a burst, as far as the kernel's net.core.rmem_max allows. */
    private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

    private static final int READS_PER_TURN = 64;

    private final EventLoop loop = new NioEventLoopGroup(1, new DefaultThreadFactory("radius", true)).next();
    private final String host;
    private final Channel channel;

    UdpSocket(String host) {
        this.host = host;
        channel =
                new NioDatagramChannel(host.contains(":") ? InternetProtocolFamily.IPv6 : InternetProtocolFamily.IPv4);
    }

    /** Blocks until the port is bound. A longer datagram is cut to {@code maxLength}. */
    void listen(int port, int maxLength, BiConsumer<Peer, byte[]> receiver) {
        ChannelFuture bound = new Bootstrap()
                .group(loop)
                .channelFactory(() -> channel)
                .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER_BYTES)
                .option(
                        ChannelOption.RCVBUF_ALLOCATOR,
                        new FixedRecvByteBufAllocator(maxLength).maxMessagesPerRead(READS_PER_TURN))
                .handler(new Reader(receiver))
                .bind(host, port)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            close();
            throw new IllegalStateException(
                    "Cannot listen for RADIUS on " + host + ":" + port + ": "
                            + bound.cause().getMessage(),
                    bound.cause());
        }
    }

    void send(Peer peer, Bytes packet) {
        channel.writeAndFlush(
                new DatagramPacket(
                        channel.alloc().ioBuffer(packet.length()).writeBytes(packet.asBuffer()),
                        new InetSocketAddress(peer.host(), peer.port())),
                channel.voidPromise());
    }

    /** Runs a task on the socket's thread. */
    @Override
    public void execute(Runnable task) {
        loop.execute(task);
    }

    @Override
    public void close() {
        loop.parent().shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private static final class Reader extends SimpleChannelInboundHandler<DatagramPacket> {
        private final BiConsumer<Peer, byte[]> receiver;

        Reader(BiConsumer<Peer, byte[]> receiver) {
            this.receiver = receiver;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
            InetSocketAddress sender = packet.sender();
            receiver.accept(
                    new Peer(sender.getAddress().getHostAddress(), sender.getPort()),
                    ByteBufUtil.getBytes(packet.content()));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
            if (failure instanceof IOException) {
                LOG.debugf("A RADIUS datagram was lost: cause=%s", failure);
            } else {
                LOG.error("A RADIUS request got no reply", failure);
            }
        }
    }
}
