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

    private final Shared shared;
    private final Wire wire;
    private final String address;
    private final String name = UUID.randomUUID().toString();
    private final Context context;
    private final PostureBroker broker = new PostureBroker();
    private final BufferBudget.Share share;
    private final Patience loginTime;
    private final Patience answerTime;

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
    Connection(Shared shared, Wire wire) {
        this.shared = shared;
        this.wire = wire;
        address = wire.address();
        context = shared.vertx().getOrCreateContext();
        share = shared.budget().share(() -> post(() -> {}));
        loginTime = new Patience(
                shared.vertx(),
                shared.settings().loginTimeout(),
                () -> end(Ending.LOGIN_TIMEOUT, "The login took too long."));
        answerTime = new Patience(
                shared.vertx(),
                shared.settings().answerTimeout(),
                () -> end(Ending.STALLED, "The endpoint did not answer in time."));
    }

    /** Call once, before the event loop reads from the socket. */
    void start() {
        Optional<Ending> refusal = shared.logins().shutsOut(address)
                ? Optional.of(Ending.TOO_MANY_FAILED_LOGINS)
                : shared.roster().enter(this, address);
        if (refusal.isPresent()) {
            // Counted but not logged, since these come in floods.
            shared.metrics().ended(refusal.get());
            wire.close();
            return;
        }
        loginTime.run();
        wire.listen(bytes -> handle(() -> onBytes(bytes)), () -> post(() -> {}), this::end);
        wire.startTls();
    }

    void prompt(Prompt prompt) {
        post(() -> perform(broker.prompt(prompt)));
    }

    /** Ends the connection if its login no longer stands. */
    void credentialChanged() {
        post(this::checkStanding);
    }

    void supersede() {
        post(() -> end(Ending.SUPERSEDED, "The endpoint has too many connections, and this is its oldest."));
    }

    /** Ends the connection as soon as no assessment is under way. */
    void drain() {
        post(() -> draining = true);
    }

    void stop() {
        post(() -> end(Ending.DRAINED, STOPPING));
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
                end(Ending.DRAINED, STOPPING);
            }
            if (!ended && session != null) {
                flush();
                pace();
            }
        } catch (RuntimeException e) {
            LOG.errorf(e, "A connection failed: address=%s endpoint=%s", address, identity);
            end(Ending.INTERNAL_ERROR, "The server failed.");
        }
    }

    private boolean takesInput() {
        return !ended && session != null && !checkingLogin && broker.turn() != Turn.VALIDATORS && !wire.isBackedUp();
    }

    private boolean takeEvent() {
        ServerEvent event = session().poll().orElse(null);
        if (event instanceof ServerEvent.Claimed claimed) {
            onClaim(claimed.login());
        } else if (event instanceof ServerEvent.Received received) {
            perform(broker.receive(received.batch(), received.length()));
        } else if (event instanceof ServerEvent.Closed closed) {
            if (identity == null) {
                shared.logins().failed(address);
            }
            end(Ending.of(closed.cause()), closed.detail());
        }
        return event != null;
    }

    /** Decides whether to read on, and whether the endpoint is the one who is keeping us waiting. */
    private void pace() {
        long unread = session().buffered();
        boolean inBudget = share.hold(unread + broker.buffered() + bytesWithValidators);
        // While input must wait, a little is still read, so that a hang-up is noticed.
        wire.setReading(inBudget && (takesInput() || unread < BufferBudget.ALLOWANCE));
        boolean owes = broker.turn() == Turn.ENDPOINT || unread > 0 || wire.isBackedUp();
        if (identity != null && inBudget && owes && broker.turn() != Turn.VALIDATORS) {
            answerTime.run();
        } else {
            answerTime.stop();
        }
    }

    private void onBytes(Bytes bytes) {
        session().append(bytes);
        answerTime.extend(
                TimeUnit.SECONDS.toNanos(bytes.length()) / shared.settings().minBytesPerSecond());
    }

    private void onClaim(Login login) {
        Optional<Identity> claim = login instanceof Login.Plain plain
                ? Identity.ofPassword(plain.name(), plain.password())
                : wire.certificate().flatMap(Identity::ofCertificate);
        if (claim.isEmpty()) {
            shared.logins().failed(address);
            refuse(Ending.LOGIN_REFUSED, "The login or the certificate's common name is not a name for an endpoint.");
            return;
        }
        checkingLogin = true;
        Future.fromCompletionStage(shared.logins().check(address, claim.get()), context)
                .onSuccess(refusal -> handle(() -> refusal.ifPresentOrElse(
                        ending -> refuse(ending, "The login as " + claim.get() + " was refused."),
                        () -> admit(claim.get()))));
    }

    private void refuse(Ending ending, String reason) {
        session().conclude(false);
        end(ending, reason);
    }

    private void admit(Identity claim) {
        checkingLogin = false;
        identity = claim;
        loginTime.stop();
        session().conclude(true);
        shared.roster().name(this, claim.endpoint()).ifPresent(Connection::supersede);
        // A revocation since the check did not find this connection on the roster.
        checkStanding();
    }

    private void checkStanding() {
        if (identity != null && !shared.logins().stands(identity)) {
            end(Ending.REVOKED, "The endpoint's credential has been revoked or replaced.");
        }
    }

    private void perform(List<Action> actions) {
        for (Action action : actions) {
            if (action instanceof Action.Send send) {
                session().send(send.type(), send.messages());
                send.messages().stream()
                        .filter(PbMessage.Assessment.class::isInstance)
                        .forEach(message -> shared.metrics().assessed(((PbMessage.Assessment) message).result()));
            } else if (action instanceof Action.Ask ask) {
                consult(ask);
            } else if (action instanceof Action.Remind remind) {
                remindAt(remind.time());
            } else if (action instanceof Action.Close close) {
                end(close.unanswered() ? Ending.UNANSWERED : Ending.TOO_LARGE, close.reason());
            }
        }
    }

    private void remindAt(Instant time) {
        Prompt prompt = new Prompt(Objects.requireNonNull(identity).endpoint(), PromptKind.REASSESS, List.of());
        // The floor keeps a validator whose clock is behind from making a loop.
        long delay = Math.max(1_000, Duration.between(Instant.now(), time).toMillis());
        shared.vertx().cancelTimer(reminder);
        reminder = shared.vertx().setTimer(delay, id -> prompt(prompt));
    }

    private void consult(Action.Ask ask) {
        bytesWithValidators = ask.size();
        shared.consultations().consult(caller(), ask, () -> !ended).onComplete(asked -> {
            bytesWithValidators = 0;
            if (ended) {
                share.hold(0);
            } else if (asked.failed()) {
                handle(() -> {
                    throw new IllegalStateException("The validators could not be asked", asked.cause());
                });
            } else {
                handle(() -> perform(broker.answered(
                        asked.result().software(), asked.result().health())));
            }
        });
    }

    private Consultations.Caller caller() {
        return new Consultations.Caller(Objects.requireNonNull(identity).endpoint(), name);
    }

    private void end(Ending ending, String reason) {
        if (ended) {
            return;
        }
        ended = true;
        loginTime.stop();
        answerTime.stop();
        shared.vertx().cancelTimer(reminder);
        // What is with the validators stays in memory until they answer.
        share.hold(bytesWithValidators);
        shared.metrics().ended(ending);
        LOG.logf(
                ending.routine() ? Logger.Level.DEBUG : Logger.Level.INFO,
                "Connection ended: address=%s endpoint=%s cause=%s detail=%s",
                address,
                identity,
                ending.label(),
                printable(reason));
        // An endpoint that leaves while its batch is being judged has said all that it had to.
        boolean judged = broker.turn() == Turn.VALIDATORS && ending == Ending.HUNG_UP;
        if (identity != null && ending.failsAssessment() && !judged) {
            broker.abandon(printable(reason))
                    .ifPresent(question -> shared.consultations().tell(caller(), question));
        }
        hangUp(ending, reason);
        shared.roster().leave(this);
    }

    private void hangUp(Ending ending, String reason) {
        boolean midMessage = session != null && session.buffered() > 0;
        if (session != null && ending != Ending.HUNG_UP) {
            PbMessage words = new PbMessage.ReasonString(reason, "en");
            boolean failed = ending == Ending.TOO_LARGE || ending == Ending.INTERNAL_ERROR;
            session.send(BatchType.CLOSE, failed ? List.of(PbError.localError(), words) : List.of(words));
            flush();
        }
        wire.setReading(true);
        if (midMessage && ending == Ending.MALFORMED) {
            // Closing on a peer that is still writing resets the connection, and it may never read the error.
            shared.vertx().setTimer(LINGER_MILLIS, id -> wire.close());
        } else {
            wire.close();
        }
    }

    private void flush() {
        wire.write(session().takeOutput());
    }

    /** Made when the first bytes come, by which time the handshake is done. */
    private ServerSession session() {
        if (session == null) {
            session = new ServerSession(wire.certificate().isPresent());
        }
        return session;
    }

    /** A reason may quote the endpoint, whose text must not forge log lines. */
    private static String printable(String text) {
        return text.substring(0, Math.min(text.length(), LOGGED_CHARS)).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
    }
}
