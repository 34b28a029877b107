package io.muster.gateway.pttls;

import io.muster.gateway.broker.Action;
import io.muster.gateway.broker.PostureBroker;
import io.muster.gateway.broker.PostureBroker.Turn;
import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbError;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.session.ServerEvent;
import io.muster.protocol.session.ServerSession;
import io.muster.schemas.internal.ConnectionState;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One endpoint's connection. Everything happens on its event loop; the package's methods may be called from anywhere. */
final class Connection {
    private static final Logger LOG = Logger.getLogger(Connection.class);
    private static final long LINGER_MILLIS = 500;
    private static final int LOGGED_CHARS = 300;
    private static final String STOPPING = "The server is stopping. Connect again.";

    private final ListenerContext listener;
    private final TlsSocket socket;
    private final String address;
    private final String name = UUID.randomUUID().toString();
    private final Context context;
    private final PostureBroker broker = new PostureBroker();
    private final BufferBudget.Share share;
    private final Timeout loginTimeout;
    private final Timeout answerTimeout;

    /** Null during the TLS handshake. */
    private @Nullable ServerSession session;
    /** Null until the login. */
    private @Nullable Identity identity;

    private boolean checkingLogin;
    private long bytesWithValidators;
    private long reminder = -1;
    private boolean draining;
    private boolean ended;

    /** Call on the socket's event loop. */
    Connection(ListenerContext listener, TlsSocket socket) {
        this.listener = listener;
        this.socket = socket;
        address = socket.address();
        context = listener.vertx().getOrCreateContext();
        share = listener.budget().share(() -> post(() -> {}));
        loginTimeout = new Timeout(
                listener.vertx(),
                listener.settings().loginTimeout(),
                () -> end(DisconnectCause.LOGIN_TIMEOUT, "The login took too long."));
        answerTimeout = new Timeout(
                listener.vertx(),
                listener.settings().answerTimeout(),
                () -> end(DisconnectCause.STALLED, "The endpoint did not answer in time."));
    }

    /** Call once, before the event loop reads from the socket. */
    void start() {
        Optional<DisconnectCause> refusal = listener.logins().shutsOut(address)
                ? Optional.of(DisconnectCause.TOO_MANY_FAILED_LOGINS)
                : listener.connections().enter(this, address);
        if (refusal.isPresent()) {
            // Counted but not logged, since these come in floods.
            listener.metrics().ended(refusal.get());
            socket.close();
            return;
        }
        loginTimeout.start();
        socket.listen(bytes -> handle(() -> onBytes(bytes)), () -> post(() -> {}), this::end);
        socket.startTls();
    }

    void prompt(Prompt prompt) {
        post(() -> perform(broker.prompt(prompt)));
    }

    /** Ends the connection if its login no longer stands. */
    void credentialChanged() {
        post(this::checkStanding);
    }

    void supersede() {
        post(() -> end(DisconnectCause.SUPERSEDED, "The endpoint has too many connections, and this is its oldest."));
    }

    /** Ends the connection as soon as no assessment is under way. */
    void drain() {
        post(() -> draining = true);
    }

    void stop() {
        post(() -> end(DisconnectCause.DRAINED, STOPPING));
    }

    private void post(Runnable event) {
        context.runOnContext(now -> handle(event));
    }

    /** Runs an event, then whatever input it makes ready. A fault of ours costs this connection alone. */
    private void handle(Runnable event) {
        if (ended) {
            return;
        }
        try {
            event.run();
            while (takesInput() && takeEvent()) {
                flush();
            }
            if (draining && (identity == null || broker.turn() == Turn.NOBODY)) {
                end(DisconnectCause.DRAINED, STOPPING);
            }
            if (!ended && session != null) {
                flush();
                pace();
            }
        } catch (RuntimeException e) {
            LOG.errorf(e, "A connection failed: address=%s endpoint=%s", address, identity);
            end(DisconnectCause.INTERNAL_ERROR, "The server failed.");
        }
    }

    private boolean takesInput() {
        return !ended && session != null && !checkingLogin && broker.turn() != Turn.VALIDATORS && !socket.isBackedUp();
    }

    private boolean takeEvent() {
        ServerEvent event = session().poll().orElse(null);
        if (event instanceof ServerEvent.Claimed claimed) {
            onClaim(claimed.login());
        } else if (event instanceof ServerEvent.Received received) {
            perform(broker.receive(received.batch(), received.length()));
        } else if (event instanceof ServerEvent.Closed closed) {
            if (identity == null) {
                listener.logins().failed(address);
            }
            end(DisconnectCause.of(closed.cause()), closed.detail());
        }
        return event != null;
    }

    /** Decides whether to read on, and whether the endpoint is the one who is keeping us waiting. */
    private void pace() {
        long unread = session().buffered();
        boolean inBudget = share.hold(unread + broker.buffered() + bytesWithValidators);
        // While input must wait, a little is still read, so that a hang-up is noticed.
        socket.setReading(inBudget && (takesInput() || unread < BufferBudget.ALLOWANCE));
        boolean owes = broker.turn() == Turn.ENDPOINT || unread > 0 || socket.isBackedUp();
        if (identity != null && inBudget && owes && broker.turn() != Turn.VALIDATORS) {
            answerTimeout.start();
        } else {
            answerTimeout.stop();
        }
    }

    private void onBytes(Bytes bytes) {
        session().append(bytes);
        answerTimeout.extend(
                TimeUnit.SECONDS.toNanos(bytes.length()) / listener.settings().minBytesPerSecond());
    }

    private void onClaim(Login login) {
        Optional<Identity> claim = login instanceof Login.Plain plain
                ? Identity.ofPassword(plain.name(), plain.password())
                : socket.certificate().flatMap(Identity::ofCertificate);
        if (claim.isEmpty()) {
            listener.logins().failed(address);
            refuse(
                    DisconnectCause.LOGIN_REFUSED,
                    "The login or the certificate's common name is not a name for an endpoint.");
            return;
        }
        checkingLogin = true;
        Future.fromCompletionStage(listener.logins().check(address, claim.get()), context)
                .onSuccess(refusal -> handle(() -> refusal.ifPresentOrElse(
                        cause -> refuse(cause, "The login as " + claim.get() + " was refused."),
                        () -> admit(claim.get()))));
    }

    private void refuse(DisconnectCause cause, String reason) {
        session().conclude(false);
        end(cause, reason);
    }

    private void admit(Identity claim) {
        checkingLogin = false;
        identity = claim;
        loginTimeout.stop();
        session().conclude(true);
        listener.connections().name(this, claim.endpoint()).ifPresent(Connection::supersede);
        notePresence(ConnectionState.OPEN);
        // A revocation since the check did not find this connection in the registry.
        checkStanding();
    }

    private void checkStanding() {
        if (identity != null && !listener.logins().stands(identity)) {
            end(DisconnectCause.REVOKED, "The endpoint's credential has been revoked or replaced.");
        }
    }

    private void perform(List<Action> actions) {
        for (Action action : actions) {
            if (action instanceof Action.Send send) {
                session().send(send.type(), send.messages());
                send.messages().stream()
                        .filter(PbMessage.Assessment.class::isInstance)
                        .forEach(message -> listener.metrics().assessed(((PbMessage.Assessment) message).result()));
            } else if (action instanceof Action.Ask ask) {
                askValidators(ask);
            } else if (action instanceof Action.Remind remind) {
                remindAt(remind.time());
            } else if (action instanceof Action.Close close) {
                end(close.unanswered() ? DisconnectCause.UNANSWERED : DisconnectCause.TOO_LARGE, close.reason());
            }
        }
    }

    private void remindAt(Instant time) {
        Prompt prompt = new Prompt(Objects.requireNonNull(identity).endpoint(), PromptKind.REASSESS, List.of());
        // The floor keeps a validator whose clock is behind from making a loop.
        long delay = Math.max(1_000, Duration.between(Instant.now(), time).toMillis());
        listener.vertx().cancelTimer(reminder);
        reminder = listener.vertx().setTimer(delay, id -> prompt(prompt));
    }

    private void askValidators(Action.Ask ask) {
        bytesWithValidators = ask.size();
        listener.validatorClient().ask(caller(), ask, () -> !ended).onComplete(asked -> {
            bytesWithValidators = 0;
            if (ended) {
                share.hold(0);
            } else if (asked.failed()) {
                handle(() -> {
                    throw new IllegalStateException("The validators could not be asked", asked.cause());
                });
            } else {
                if (!broker.allowsServerRetry()) {
                    notePresence(ConnectionState.SEND_ONLY);
                }
                handle(() -> perform(broker.answered(asked.result())));
            }
        });
    }

    private void notePresence(ConnectionState state) {
        if (identity != null) {
            listener.presence().set(identity.endpoint(), name, state);
        }
    }

    private ValidatorClient.Caller caller() {
        return new ValidatorClient.Caller(Objects.requireNonNull(identity).endpoint(), name);
    }

    private void end(DisconnectCause cause, String reason) {
        if (ended) {
            return;
        }
        ended = true;
        loginTimeout.stop();
        answerTimeout.stop();
        listener.vertx().cancelTimer(reminder);
        // What is with the validators stays in memory until they answer.
        share.hold(bytesWithValidators);
        listener.metrics().ended(cause);
        LOG.logf(
                cause.routine() ? Logger.Level.DEBUG : Logger.Level.INFO,
                "Connection ended: address=%s endpoint=%s cause=%s detail=%s",
                address,
                identity,
                cause.label(),
                printable(reason));
        // An endpoint that leaves while its batch is being judged has said all that it had to.
        boolean judged = broker.turn() == Turn.VALIDATORS && cause == DisconnectCause.HUNG_UP;
        if (identity != null && cause.failsAssessment() && !judged) {
            broker.abandon(printable(reason))
                    .forEach(question -> listener.validatorClient().tell(caller(), question));
        }
        notePresence(cause.isOurs() ? ConnectionState.DROPPED : ConnectionState.CLOSED);
        hangUp(cause, reason);
        listener.connections().leave(this);
    }

    private void hangUp(DisconnectCause cause, String reason) {
        boolean midMessage = session != null && session.buffered() > 0;
        if (session != null && cause != DisconnectCause.HUNG_UP) {
            PbMessage words = new PbMessage.ReasonString(reason, "en");
            boolean failed = cause == DisconnectCause.TOO_LARGE || cause == DisconnectCause.INTERNAL_ERROR;
            session.send(BatchType.CLOSE, failed ? List.of(PbError.localError(), words) : List.of(words));
            flush();
        }
        socket.setReading(true);
        if (midMessage && cause == DisconnectCause.MALFORMED) {
            // Closing on a peer that is still writing resets the connection, and it may never read the error.
            listener.vertx().setTimer(LINGER_MILLIS, id -> socket.close());
        } else {
            socket.close();
        }
    }

    private void flush() {
        socket.write(session().takeOutput());
    }

    /** Made when the first bytes come, by which time the handshake is done. */
    private ServerSession session() {
        if (session == null) {
            session = new ServerSession(socket.certificate().isPresent());
        }
        return session;
    }

    /** A reason may quote the endpoint, whose text must not forge log lines. */
    private static String printable(String text) {
        return text.substring(0, Math.min(text.length(), LOGGED_CHARS)).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
    }
}
