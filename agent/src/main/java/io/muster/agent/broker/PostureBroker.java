package io.muster.agent.broker;

import io.muster.agent.host.Causes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.session.ClientEvent;
import io.muster.protocol.session.CloseCause;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Connects the collectors to the server, for one assessment or for good. */
public final class PostureBroker {
    private static final Duration TIMEOUT = Duration.ofSeconds(90);

    private final Account account;
    private final List<PostureCollector> collectors;
    private final Backoff reconnect;
    private final Backoff retry;
    private final Backoff heartbeat;
    private volatile @Nullable Connection current;

    /** Hears how a lasting connection fares. */
    public interface Listener {
        void assessed(ClientEvent.Result result);

        void disconnected(String cause, Duration wait);
    }

    /** With {@code heartbeat} as the longest time between two assessments. */
    public PostureBroker(Account account, List<PostureCollector> collectors, Duration heartbeat) {
        this.account = account;
        this.collectors = List.copyOf(collectors);
        Random random = new Random();
        this.reconnect = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(1), random);
        this.retry = new Backoff(Duration.ofSeconds(5), Duration.ofMinutes(5), random);
        this.heartbeat = new Backoff(heartbeat, heartbeat, random);
    }

    public ClientEvent.Result assessOnce() throws IOException, InterruptedException {
        return converse(result -> true);
    }

    /** Reports changes as they happen and reconnects after any fault, until the thread is interrupted. */
    public void stayConnected(Listener listener) throws IOException, InterruptedException {
        for (PostureCollector collector : collectors) {
            collector.watch(this::wake);
        }
        while (true) {
            try {
                converse(result -> {
                    if (result.result() != AssessmentResult.ERROR) {
                        reconnect.reset();
                    }
                    listener.assessed(result);
                    return false;
                });
            } catch (IOException e) {
                Duration wait = reconnect.next();
                listener.disconnected(Causes.of(e), wait);
                Thread.sleep(wait.toMillis());
            }
        }
    }

    private void wake() {
        Connection connection = current;
        if (connection != null) {
            connection.wake();
        }
    }

    private ClientEvent.Result converse(Predicate<ClientEvent.Result> isLast) throws IOException, InterruptedException {
        try (Connection connection = Connection.open(account.server(), account.tls())) {
            current = connection;
            Conversation conversation = new Conversation(account.login(), collectors);
            try {
                return exchange(connection, conversation, isLast);
            } finally {
                conversation.close();
                connection.write(conversation.takeOutput());
            }
        } finally {
            current = null;
            collectors.forEach(PostureCollector::disconnected);
        }
    }

    private ClientEvent.Result exchange(
            Connection connection, Conversation conversation, Predicate<ClientEvent.Result> isLast)
            throws IOException, InterruptedException {
        long nextAssessment = 0;
        // Only an assessment that the agent begins has every collector's word, so no other puts the heartbeat off.
        long nextHeartbeat = 0;
        boolean begun = true;
        while (true) {
            conversation.pushChanges();
            if (conversation.isDecided() && nextAssessment - System.nanoTime() <= 0) {
                conversation.begin();
                begun = true;
            }
            connection.write(conversation.takeOutput());

            long deadline = conversation.isDecided() ? nextAssessment : connection.lastActivity() + TIMEOUT.toNanos();
            long wait = deadline - System.nanoTime();
            if (wait <= 0 && !conversation.isDecided()) {
                throw new SocketTimeoutException("no answer in " + TIMEOUT.toSeconds() + " s");
            }
            for (ClientEvent event : conversation.receive(connection.await(wait))) {
                if (event instanceof ClientEvent.Closed closed) {
                    throw new IOException(explain(closed));
                }
                if (event instanceof ClientEvent.Result result) {
                    if (isLast.test(result)) {
                        return result;
                    }
                    long now = System.nanoTime();
                    nextHeartbeat = begun ? now + heartbeat.next().toNanos() : nextHeartbeat;
                    begun = false;
                    nextAssessment = now
                            + Math.min(
                                    nextHeartbeat - now,
                                    pauseAfter(result.result()).toNanos());
                }
            }
        }
    }

    /** A result that settles nothing may also have left no subscription, so the agent must ask again by itself. */
    private Duration pauseAfter(AssessmentResult result) {
        Duration usual = heartbeat.next();
        if (result != AssessmentResult.ERROR && result != AssessmentResult.UNKNOWN) {
            retry.reset();
            return usual;
        }
        Duration soon = retry.next();
        return soon.compareTo(usual) < 0 ? soon : usual;
    }

    private static String explain(ClientEvent.Closed closed) {
        return closed.cause() == CloseCause.LOGIN_REFUSED
                ? closed.detail() + "; check the credentials, and that this endpoint is still enrolled"
                : closed.detail();
    }
}
