package io.muster.gateway.pttls;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.gateway.relay.Validators;
import io.muster.schemas.internal.Prompt;
import io.netty.handler.ssl.SslHandler;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetServer;
import io.vertx.core.net.NetServerOptions;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Listens for PT-TLS on one event loop per core. */
final class PtTlsServer {
    private static final Logger LOG = Logger.getLogger(PtTlsServer.class);
    private static final long CLOSE_WAIT_MILLIS = 1_000;

    private final Vertx vertx;
    private final PtTlsSettings settings;
    private final ListenerContext listenerContext;
    private final List<NetServer> listeners = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService scheduler = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "pt-tls-scheduler");
        thread.setDaemon(true);
        return thread;
    });
    private volatile Tls tls;
    private String reloadFault = "";

    /** Reads the certificate, or throws an {@link IllegalArgumentException} that says what is wrong with it. */
    PtTlsServer(
            Vertx vertx,
            PtTlsSettings settings,
            ConnectionRegistry<Connection> connections,
            PresenceTracker presence,
            Logins logins,
            Validators validators,
            MeterRegistry registry) {
        this.vertx = vertx;
        this.settings = settings;
        NativeCrypto.install();
        tls = Tls.load(TlsFiles.read(settings), vertx);
        // The first handler loads security providers, which would stall an event loop for seconds.
        new SslHandler(tls.newEngine()).engine().closeOutbound();
        PtTlsMetrics metrics = new PtTlsMetrics(registry);
        BufferBudget budget = new BufferBudget(settings.maxBufferedBytes());
        ValidatorClient validatorClient = new ValidatorClient(vertx, validators, settings, metrics, System::nanoTime);
        listenerContext =
                new ListenerContext(vertx, settings, connections, presence, logins, validatorClient, budget, metrics);
        metrics.gauge("connections", connections::authenticated, "state", "authenticated");
        metrics.gauge("connections", connections::unauthenticated, "state", "unauthenticated");
        metrics.gauge("buffered.bytes", budget::total);
        metrics.gauge("certificate.expiry.seconds", () -> tls.expiry().getEpochSecond());
    }

    /** Blocks until the port is bound, and returns it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The tasks catch their own failures.
    int listen(String host) {
        NetServerOptions options = new NetServerOptions()
                .setHost(host)
                // Vert.x shares one random port among the listeners that name the same negative number.
                .setPort(settings.port() == 0 ? -1 : settings.port())
                .setTcpKeepAlive(true);
        int cores = Runtime.getRuntime().availableProcessors();
        try {
            await(vertx.deployVerticle(() -> new Listener(options), new DeploymentOptions().setInstances(cores)));
        } catch (CompletionException e) {
            throw new IllegalStateException(
                    "Cannot listen for PT-TLS on " + host + ":" + settings.port() + ": " + e.getMessage(), e);
        }
        long interval = settings.reloadInterval().toMillis();
        scheduler.scheduleWithFixedDelay(this::reload, interval, interval, TimeUnit.MILLISECONDS);
        scheduler.scheduleWithFixedDelay(this::sweep, 10, 10, TimeUnit.SECONDS);
        return listeners.get(0).actualPort();
    }

    void prompt(Prompt prompt) {
        listenerContext.connections().of(prompt.getEndpoint()).forEach(connection -> connection.prompt(prompt));
    }

    /** Refuses new connections, lets assessments end and sends every endpoint away. Blocks until that is done. */
    void drain() throws InterruptedException {
        scheduler.shutdownNow();
        ConnectionRegistry<Connection> connections = listenerContext.connections();
        List<Connection> open = connections.close();
        long timeout = settings.drainTimeout().toMillis();
        // A thousand a second where time allows, so that the other replicas do not get every handshake at once.
        long spread = Math.min(open.size(), timeout / 2);
        for (int i = 0; i < open.size(); i++) {
            Connection connection = open.get(i);
            vertx.setTimer(1 + spread * i / open.size(), id -> connection.drain());
        }
        connections.awaitEmpty(timeout);
        connections.close().forEach(Connection::stop);
        connections.awaitEmpty(CLOSE_WAIT_MILLIS);
        await(Future.join(listeners.stream().map(NetServer::close).toList()));
    }

    /** New connections get the new files. Unusable ones change nothing, and are tried again. */
    private void reload() {
        try {
            TlsFiles current = TlsFiles.read(settings);
            if (!current.equals(tls.files())) {
                tls = Tls.load(current, vertx);
                LOG.infof("Reloaded the PT-TLS certificate: expires=%s", tls.expiry());
            }
            reloadFault = "";
        } catch (RuntimeException e) {
            String fault = String.valueOf(e.getMessage());
            if (!fault.equals(reloadFault)) {
                LOG.warnf("Keeping the PT-TLS certificate that is in use. %s", fault);
            }
            reloadFault = fault;
        }
    }

    private void sweep() {
        listenerContext.logins().sweep();
        listenerContext.validatorClient().sweep();
    }

    private static void await(Future<?> future) {
        future.toCompletionStage().toCompletableFuture().join();
    }

    private final class Listener extends AbstractVerticle {
        private final NetServerOptions options;

        Listener(NetServerOptions options) {
            this.options = options;
        }

        @Override
        public void start(Promise<Void> started) {
            getVertx()
                    .createNetServer(options)
                    .connectHandler(socket -> new Connection(listenerContext, new TlsSocket(socket, tls)).start())
                    .listen()
                    .onSuccess(listeners::add)
                    .<Void>mapEmpty()
                    .onComplete(started);
        }
    }
}
