package io.muster.agent.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.session.ClientEvent;
import io.muster.protocol.session.ClientSession;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One session with the server: hands its messages to the collectors and gathers theirs into batches. No I/O. */
final class Conversation {
    private final ClientSession session;
    private final List<PostureCollector> collectors;

    Conversation(Login login, List<PostureCollector> collectors) {
        this.session = new ClientSession(login);
        this.collectors = collectors;
    }

    /** Takes bytes from the server, answers what they ask, and returns all that happened. */
    List<ClientEvent> receive(Bytes bytes) {
        List<ClientEvent> events = session.receive(bytes);
        List<PbPa> batch = new ArrayList<>();
        for (ClientEvent event : events) {
            if (event instanceof ClientEvent.Ready) {
                batch.addAll(gather(PostureCollector::begin));
            } else if (event instanceof ClientEvent.Request request) {
                List<PbPa> answers = deliver(request.messages());
                // A server that asks nothing may be waiting for the rest of a partial list.
                batch.addAll(answers.isEmpty() ? gather(PostureCollector::changes) : answers);
            } else if (event instanceof ClientEvent.Result result) {
                deliver(result.messages());
            }
        }
        if (session.canSend() && !isDecided()) {
            session.send(batch);
        }
        return events;
    }

    /** Asks to be assessed, from the start. */
    void begin() {
        session.send(gather(PostureCollector::begin));
    }

    /** Between assessments, starts one if a collector has news. */
    void pushChanges() {
        List<PbPa> changes = isDecided() ? gather(PostureCollector::changes) : List.of();
        if (!changes.isEmpty()) {
            session.send(changes);
        }
    }

    boolean isDecided() {
        return session.state() == PbState.DECIDED;
    }

    void close() {
        session.close();
    }

    Bytes takeOutput() {
        return session.takeOutput();
    }

    private List<PbPa> deliver(List<PbPa> messages) {
        List<PbPa> answers = new ArrayList<>();
        for (PbPa message : messages) {
            answers.addAll(gather(collector ->
                    isFor(collector, message) ? collector.receive(message.validatorId(), message.body()) : List.of()));
        }
        return answers;
    }

    private boolean isFor(PostureCollector collector, PbPa message) {
        return collector.type().equals(message.type())
                && (!message.exclusive() || message.collectorId() == idOf(collector));
    }

    private List<PbPa> gather(Function<PostureCollector, List<Outgoing>> ask) {
        List<PbPa> messages = new ArrayList<>();
        for (PostureCollector collector : collectors) {
            for (Outgoing outgoing : ask.apply(collector)) {
                boolean exclusive = outgoing.validatorId() != PbPa.ANY;
                messages.add(new PbPa(
                        collector.type(), idOf(collector), outgoing.validatorId(), exclusive, outgoing.body()));
            }
        }
        return messages;
    }

    private int idOf(PostureCollector collector) {
        return collectors.indexOf(collector) + 1;
    }
}
