package io.muster.validator.wsh;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.InvalidPolicyException;
import io.muster.runtime.internal.kafka.Consumers;
import io.muster.runtime.internal.kafka.Follower;
import io.muster.runtime.internal.kafka.Message;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.PolicyVersion;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.WshRequest;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The validator's Kafka edge: requests and policy in; verdicts, replies and prompts out. */
@Singleton
final class WshService {
    private static final Logger LOG = Logger.getLogger(WshService.class);
    private static final String GROUP = "muster.validator-wsh";

    private final Consumers consumers;
    private final Publisher publisher;
    private final MeterRegistry metrics;
    private final Map<Result, Counter> verdicts = new EnumMap<>(Result.class);
    private volatile WshValidator validator = WshValidator.under(ActivePolicy.DEFAULTS);

    WshService(Consumers consumers, Publisher publisher, MeterRegistry metrics) {
        this.consumers = consumers;
        this.publisher = publisher;
        this.metrics = metrics;
    }

    void start(@Observes StartupEvent event) {
        Follower policy = consumers.follow(ServiceTopics.POLICY, this::policyChanged);
        consumers.consume(GROUP, ServiceTopics.WSH_REQUESTS, batch -> handle(batch, policy));
    }

    private void policyChanged(String key, @Nullable PolicyVersion published) {
        if (published == null || !key.equals(ServiceTopics.CURRENT_POLICY)) {
            return;
        }
        try {
            validator = WshValidator.under(ActivePolicy.of(published));
        } catch (InvalidPolicyException e) {
            LOG.errorf("Every verdict is an error until policy can be read: version=%d", published.getVersion());
            validator = WshValidator.withoutPolicy(published.getVersion(), String.valueOf(e.getMessage()));
        }
    }

    private void handle(List<Message<WshRequest>> batch, Follower policy) {
        // The store asks for a new judgement only once the broker has the policy that calls for it.
        if (batch.stream().anyMatch(message -> message.value().getRoute().isEmpty())) {
            Publisher.await(policy.catchUp());
        }
        WshValidator current = validator;
        List<Outcome> outcomes =
                batch.stream().map(message -> current.validate(message.value())).toList();
        publishVerdicts(outcomes);
        tellGateways(outcomes);
    }

    private void publishVerdicts(List<Outcome> outcomes) {
        List<CompletableFuture<Void>> sends = new ArrayList<>(outcomes.size());
        for (Outcome outcome : outcomes) {
            Verdict verdict = outcome.verdict();
            if (verdict != null) {
                sends.add(publisher.send(Topics.VERDICTS, verdict.getEndpoint(), verdict));
                verdicts.computeIfAbsent(verdict.getResult(), this::counter).increment();
            }
        }
        Publisher.await(sends);
    }

    /** A reply is not waited for: should it be lost, the gateway's deadline answers, and admits nobody. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void tellGateways(List<Outcome> outcomes) {
        List<CompletableFuture<Void>> prompts = new ArrayList<>();
        for (Outcome outcome : outcomes) {
            Reply reply = outcome.reply();
            if (reply != null) {
                publisher.sendTo(ServiceTopics.REPLIES, reply.getRoute().getPartition(), reply.getEndpoint(), reply);
            }
            Prompt prompt = outcome.prompt();
            if (prompt != null) {
                prompts.add(publisher.send(ServiceTopics.PROMPTS, prompt.getEndpoint(), prompt));
            }
        }
        Publisher.await(prompts);
    }

    private Counter counter(Result result) {
        return metrics.counter(
                "muster.verdicts",
                "validator",
                WshValidator.NAME,
                "result",
                result.name().toLowerCase(Locale.ROOT));
    }
}
