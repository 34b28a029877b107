package io.muster.validator.wsh;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.InvalidPolicyException;
import io.muster.runtime.internal.kafka.CompactedTopics;
import io.muster.runtime.internal.kafka.Follower;
import io.muster.runtime.internal.kafka.PlainConsumers;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.runtime.internal.kafka.Publisher.Prepared;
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
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The validator's Kafka edge: requests and policy in; verdicts, replies and prompts out. */
@Singleton
final class WshService {
    private static final Logger LOG = Logger.getLogger(WshService.class);
    private static final String GROUP = "muster.validator-wsh";

    private final Publisher publisher;
    private final MeterRegistry metrics;
    private final Map<Result, Counter> counters = new EnumMap<>(Result.class);
    private volatile WshValidator validator = WshValidator.under(ActivePolicy.DEFAULTS);

    WshService(Publisher publisher, MeterRegistry metrics) {
        this.publisher = publisher.plain();
        this.metrics = metrics;
    }

    void start(@Observes StartupEvent event, CompactedTopics tables, PlainConsumers consumers) {
        Follower policy = tables.follow(ServiceTopics.POLICY, this::policyChanged);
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

    private void handle(List<WshRequest> batch, Follower policy) {
        // The store asks for a new judgement only once the broker has the policy that calls for it.
        if (batch.stream().anyMatch(request -> request.getRoute().isEmpty())) {
            Publisher.await(policy.catchUp());
        }
        WshValidator current = validator;
        Output output = new Output();
        batch.forEach(request -> output.add(current.validate(request)));
        output.send();
    }

    private Counter counter(Result result) {
        return metrics.counter(
                "muster.verdicts",
                "validator",
                WshValidator.NAME,
                "result",
                result.name().toLowerCase(Locale.ROOT));
    }

    /** All that one batch calls for. Nothing is sent until every request of it has been judged. */
    private final class Output {
        private final List<Result> results = new ArrayList<>();
        private final List<Prepared> verdicts = new ArrayList<>();
        private final List<Prepared> replies = new ArrayList<>();
        private final List<Prepared> prompts = new ArrayList<>();

        void add(ValidationOutput output) {
            Verdict verdict = output.verdict();
            if (verdict != null) {
                results.add(verdict.getResult());
                verdicts.add(publisher.prepare(Topics.VERDICTS, null, verdict.getEndpoint(), verdict));
            }
            Reply reply = output.reply();
            if (reply != null) {
                int partition = reply.getRoute().getPartition();
                replies.add(publisher.prepare(ServiceTopics.REPLIES, partition, reply.getEndpoint(), reply));
            }
            Prompt prompt = output.prompt();
            if (prompt != null) {
                prompts.add(publisher.prepare(ServiceTopics.PROMPTS, null, prompt.getEndpoint(), prompt));
            }
        }

        /** A reply is not waited for: should it be lost, the gateway's deadline answers, and admits nobody. */
        @SuppressWarnings("FutureReturnValueIgnored")
        void send() {
            Publisher.await(verdicts.stream().map(Prepared::send).toList());
            results.forEach(result ->
                    counters.computeIfAbsent(result, WshService.this::counter).increment());
            replies.forEach(Prepared::send);
            Publisher.await(prompts.stream().map(Prepared::send).toList());
        }
    }
}
