package io.muster.agent.collector;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.muster.agent.broker.Outgoing;
import io.muster.agent.broker.PostureCollector;
import io.muster.agent.collector.Responder.Reply;
import io.muster.agent.collector.Responder.Step;
import io.muster.agent.events.SoftwareState;
import io.muster.agent.events.SoftwareTracker;
import io.muster.agent.source.SourceKind;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EncodedAttribute;
import io.muster.protocol.swima.SwimaAttribute;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The SWIMA Posture Collector: joins the {@link Responder}'s rules to the tracker and the wire. */
public final class SwimaCollector implements PostureCollector {
    private final Dialect dialect;
    private final SoftwareTracker tracker;
    private final PaTncExchange exchange = new PaTncExchange();
    private final Requests requests;
    private Responder responder;
    private boolean failedLast;

    public SwimaCollector(Dialect dialect, SoftwareTracker tracker) {
        this.dialect = dialect;
        this.tracker = tracker;
        this.responder = Responder.start(dialect, Responder.Limits.DEFAULT);
        // RFC 8412 section 10.3. The draft's tables of types are garbled, so its numbers follow DraftLayout.
        this.requests = dialect == Dialect.RFC_8412
                ? new Requests(Set.of(13L, 18L, 20L), Set.of(14L, 15L, 16L, 17L, 19L, 21L))
                : new Requests(Set.of(17L, 22L), Set.of(18L, 19L, 20L, 21L, 23L));
    }

    @Override
    public PaType type() {
        return PaType.SWIMA;
    }

    /** A SWIMA collector speaks only when asked. */
    @Override
    public List<Outgoing> begin() {
        return List.of();
    }

    @Override
    public List<Outgoing> receive(int validatorId, Bytes body) {
        return exchange.receive(validatorId, body, requests);
    }

    @Override
    public void watch(Runnable wake) throws IOException {
        tracker.watch(wake);
    }

    @Override
    public List<Outgoing> changes() {
        SoftwareState softwareState = tracker.softwareState();
        boolean recovered = failedLast && softwareState instanceof SoftwareState.Known;
        List<Outgoing> pushes = take(responder.fulfil(softwareState), softwareState).stream()
                .map(reply -> exchange.message(reply.validatorId(), List.of(encode(reply))))
                .toList();
        if (recovered && pushes.isEmpty()) {
            // The failure ended the subscriptions. An empty message has the validator ask again.
            failedLast = false;
            return List.of(exchange.message(PbPa.ANY, List.of()));
        }
        return pushes;
    }

    @Override
    public void disconnected() {
        responder = Responder.start(dialect, responder.limits());
        failedLast = false;
    }

    @Override
    public List<String> summary() {
        if (!(tracker.softwareState() instanceof SoftwareState.Known known)) {
            return List.of();
        }
        Map<SourceKind, Long> counts = known.log().records().stream()
                .collect(groupingBy(installed -> installed.evidence().source(), TreeMap::new, counting()));
        String sources = counts.entrySet().stream()
                .map(count -> (counts.size() > 1 ? count.getValue() + " " : "") + "from "
                        + count.getKey().label())
                .collect(joining(", "));
        return List.of("Packages: " + known.log().records().size() + (counts.isEmpty() ? "" : " (" + sources + ")"));
    }

    @Override
    public void close() throws IOException {
        tracker.close();
    }

    private List<Reply> take(Step step, SoftwareState softwareState) {
        responder = step.next();
        if (!step.replies().isEmpty()) {
            failedLast = softwareState instanceof SoftwareState.Unavailable;
        }
        return step.replies();
    }

    private Attribute encode(Reply reply) {
        EncodedAttribute encoded = dialect.encode(reply.attribute());
        return Attribute.of(AttributeType.ietf(encoded.type()), encoded.value());
    }

    private final class Requests implements PaTncExchange.Handler<SwimaAttribute> {
        private final Set<Long> requestTypes;
        private final Set<Long> responseTypes;

        Requests(Set<Long> requestTypes, Set<Long> responseTypes) {
            this.requestTypes = requestTypes;
            this.responseTypes = responseTypes;
        }

        @Override
        public boolean knows(AttributeType type) {
            return type.vendorId() == AttributeType.IETF
                    && (requestTypes.contains(type.type()) || responseTypes.contains(type.type()));
        }

        @Override
        public Optional<SwimaAttribute> request(Attribute attribute) {
            long type = attribute.type().type();
            return requestTypes.contains(type) ? dialect.decode(type, attribute.value()) : Optional.empty();
        }

        @Override
        public List<Attribute> answer(int validatorId, List<SwimaAttribute> asked) {
            // A change that the watcher has yet to report belongs in the answer too.
            SoftwareState softwareState = tracker.refresh();
            return take(responder.answer(validatorId, asked, softwareState), softwareState).stream()
                    .map(SwimaCollector.this::encode)
                    .toList();
        }
    }
}
