package io.muster.subscription.stream;

import io.muster.schemas.InventoryReport;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.SubscriptionTopics;
import io.muster.subscription.state.Endpoints;
import io.muster.subscription.state.Transfers;
import io.muster.subscription.webhook.WebhookAssignments;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** One partition's share of the work: its endpoints' reports and verdicts, for all subscriptions. */
@SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
final class ChangeProcessor implements Processor<String, byte[], String, Outgoing> {
    private static final Duration TURN = Duration.ofMillis(10);
    private static final int MAX_ENDPOINT = 4_096;

    private final WebhookAssignments webhooks;
    private final SetAside setAside;
    private final Pace pace;
    private ProcessorContext<String, Outgoing> context;
    private Transfers transfers;
    private Endpoints endpoints;
    private Subscribers subscribers;
    private FanOut fanOut;
    private CurrentState currentState;
    private @Nullable Cancellable backgroundWork;

    ChangeProcessor(WebhookAssignments webhooks, SetAside setAside, Pace pace) {
        this.pace = pace;
        this.webhooks = webhooks;
        this.setAside = setAside;
    }

    @Override
    public void init(ProcessorContext<String, Outgoing> context) {
        KeyValueStore<Bytes, byte[]> store = context.getStateStore(ChangesTopology.STORE);
        this.context = context;
        transfers = new Transfers(store);
        endpoints = new Endpoints(store);
        subscribers = new Subscribers(store);
        fanOut = new FanOut(context, store, subscribers);
        currentState = new CurrentState(store, endpoints, fanOut, subscribers);
        webhooks.assign(this, subscribers.webhooks());
        scheduleBackgroundWork();
    }

    @Override
    public void process(Record<String, byte[]> record) {
        RecordMetadata source = context.recordMetadata().orElseThrow();
        Runnable effect;
        try {
            effect = read(record, source);
        } catch (StreamsException e) {
            // The store or the transaction failed, which is no fault of this record.
            throw e;
        } catch (RuntimeException e) {
            context.forward(setAside.letter(record, source, e, now()));
            return;
        }
        effect.run();
        scheduleBackgroundWork();
    }

    @Override
    public void close() {
        webhooks.assign(this, List.of());
        stopBackgroundWork();
    }

    /** What the record calls for. No endpoint or subscription changes until that is run. */
    private Runnable read(Record<String, byte[]> record, RecordMetadata source) {
        if (record.value() == null) {
            return () -> {};
        }
        if (source.topic().equals(SubscriptionTopics.SUBSCRIPTIONS.name())) {
            Subscriber subscriber =
                    Subscriber.of(SubscriptionTopics.SUBSCRIPTIONS.codec().decode(record.value()));
            return subscribers.isNews(subscriber.subscription()) ? () -> subscribe(subscriber) : () -> {};
        }
        Optional<byte[]> whole = transfers.accept(record.value(), Instant.ofEpochMilli(record.timestamp()));
        if (whole.isEmpty()) {
            return () -> {};
        }
        if (source.topic().equals(Topics.REPORTS.name())) {
            InventoryReport report = Topics.REPORTS.codec().decode(whole.get());
            checkKey(record, report.getEndpoint());
            Step step = Step.of(report, endpoints);
            return () -> take(
                    step, report.getEndpoint(), record.timestamp(), one -> source.offset() >= one.getReportsFrom());
        }
        Verdict verdict = Topics.VERDICTS.codec().decode(whole.get());
        checkKey(record, verdict.getEndpoint());
        Step step = Step.of(verdict, endpoints);
        return () ->
                take(step, verdict.getEndpoint(), record.timestamp(), one -> source.offset() >= one.getVerdictsFrom());
    }

    private void take(Step step, String endpoint, long published, Predicate<Subscription> started) {
        if (!step.events().isEmpty()) {
            List<Subscriber> audience = subscribers.of(endpoint, started);
            currentState.beforeChange(endpoint, audience, now());
            fanOut.send(step.events(), audience);
            if (pace.isQuiet(published, context.currentSystemTimeMs())) {
                context.commit();
            }
        }
        step.save().run();
    }

    private void subscribe(Subscriber subscriber) {
        Subscription subscription = subscriber.subscription();
        if (subscription.getWithState()
                && !subscription.getDeleted()
                && subscribers.find(subscriber.id()).isEmpty()) {
            currentState.begin(subscriber);
        }
        subscribers.put(subscriber);
        webhooks.assign(this, subscribers.webhooks());
        // The store answers its caller once this offset is committed.
        context.commit();
    }

    /** Only while there is work: every punctuation makes Streams commit a transaction. */
    private void scheduleBackgroundWork() {
        if (fanOut.isIdle() && currentState.isIdle()) {
            stopBackgroundWork();
        } else if (backgroundWork == null) {
            backgroundWork = context.schedule(TURN, PunctuationType.WALL_CLOCK_TIME, time -> {
                fanOut.drain();
                currentState.advance(now());
                scheduleBackgroundWork();
            });
        }
    }

    private void stopBackgroundWork() {
        if (backgroundWork != null) {
            backgroundWork.cancel();
            backgroundWork = null;
        }
    }

    private Instant now() {
        return Instant.ofEpochMilli(context.currentSystemTimeMs());
    }

    /** Under another key the record may have come to a task that does not hold the endpoint's state. */
    private static void checkKey(Record<String, byte[]> record, String endpoint) {
        if (!endpoint.equals(record.key())) {
            throw new SerializationException("The record's key is not its endpoint's ID");
        }
        if (endpoint.isEmpty() || endpoint.length() > MAX_ENDPOINT || endpoint.indexOf(0) >= 0) {
            throw new SerializationException("An endpoint's ID has 1 to " + MAX_ENDPOINT + " characters and no NUL");
        }
    }
}
