package io.muster.validator.swima;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.validator.swima.conversation.Step;
import io.muster.validator.swima.conversation.Validator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** The validator's Kafka edge: requests in; reports and verdicts out, and then replies and prompts. */
final class RequestHandler {
    private static final Logger LOG = Logger.getLogger(RequestHandler.class);

    /** Bounds the inventories in memory at once, and how long the first request of a batch waits for the last. */
    private static final int RUN = 32;

    private final Steps steps;
    private final PolicyFollower policy;
    private final Publisher publisher;
    private final MeterRegistry metrics;
    private final AtomicBoolean partitionsMoved = new AtomicBoolean();

    RequestHandler(Steps steps, PolicyFollower policy, Publisher publisher, MeterRegistry metrics) {
        this.steps = steps;
        this.policy = policy;
        this.publisher = publisher;
        this.metrics = metrics;
    }

    void handle(List<SwimaRequest> requests) {
        if (partitionsMoved.getAndSet(false)) {
            steps.dropCache();
        }
        // The store asks to judge again only once the broker has the cause, and a prompt follows from that.
        if (requests.stream()
                .map(SwimaRequest::getTrigger)
                .anyMatch(trigger -> trigger == SwimaTrigger.REJUDGE || trigger == SwimaTrigger.PROMPTED)) {
            policy.catchUp();
        }
        for (int from = 0; from < requests.size(); from += RUN) {
            steps.take(requests.subList(from, Math.min(requests.size(), from + RUN)), policy.judge(), taken -> {
                publish(taken);
                tellGateways(taken);
            });
        }
    }

    /** Another replica may now change the inventories that this one has cached. Any thread may call this. */
    void partitionsRevoked() {
        partitionsMoved.set(true);
    }

    private void publish(List<Step> taken) {
        List<CompletableFuture<Void>> sends = new ArrayList<>();
        for (Step step : taken) {
            for (InventoryReport report : step.reports()) {
                sends.add(publisher.send(Topics.REPORTS, report.getEndpoint(), report));
                metrics.counter("muster.swima.reports", "kind", label(report.getKind()))
                        .increment();
            }
            Verdict verdict = step.verdict();
            if (verdict != null) {
                sends.add(publisher.send(Topics.VERDICTS, verdict.getEndpoint(), verdict));
                metrics.counter("muster.verdicts", "validator", Validator.NAME, "result", label(verdict.getResult()))
                        .increment();
            }
        }
        Publisher.await(sends);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Should a reply be lost, the gateway's deadline admits nobody.
    private void tellGateways(List<Step> taken) {
        List<CompletableFuture<Void>> prompts = new ArrayList<>();
        for (Step step : taken) {
            Reply reply = step.reply();
            if (reply != null) {
                publisher.sendTo(ServiceTopics.REPLIES, reply.getRoute().getPartition(), reply.getEndpoint(), reply);
                step.notes().forEach(note -> LOG.infof("SWIMA exchange: endpoint=%s %s", reply.getEndpoint(), note));
            }
            Prompt prompt = step.prompt();
            if (prompt != null) {
                prompts.add(publisher.send(ServiceTopics.PROMPTS, prompt.getEndpoint(), prompt));
            }
        }
        Publisher.await(prompts);
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
