package io.muster.runtime.internal.kafka;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.muster.runtime.internal.kafka.GroupOffsets.Assignment;
import io.muster.schemas.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jboss.logging.Logger;

/**
 * Joins and decodes records, and hands their values to a handler at least once, in order for each key. After an
 * {@link UnavailableException} the batch comes again. After any other exception it comes again in halves, until the
 * record to blame stands alone and is rejected.
 */
final class BatchProcessor<T extends SpecificRecord> {
    static final int MAX_BYTES = 16 << 20;

    private static final Logger LOG = Logger.getLogger(BatchProcessor.class);
    private static final long FIRST_BACKOFF_MILLIS = 100;
    private static final long LONGEST_BACKOFF_MILLIS = 5_000;

    private final String name;
    private final Topic<T> topic;
    private final Consumer<List<T>> handler;
    private final Timer timer;
    private final Tracing tracing;
    private final CountDownLatch stop = new CountDownLatch(1);
    private volatile boolean failing;

    /** A value, with the record that completed it. */
    private record Value<T>(PolledRecord last, T decoded) {}

    BatchProcessor(String name, Topic<T> topic, Consumer<List<T>> handler, MeterRegistry metrics, Tracing tracing) {
        this.name = name;
        this.topic = topic;
        this.handler = handler;
        this.tracing = tracing;
        timer = metrics.timer("muster.consumer.batches", "consumer", name);
    }

    /**
     * Takes one batch from the records, and blocks until it is acknowledged. Parts inflate, so the records may stand for
     * more values than fit in memory at once.
     *
     * @throws UnavailableException only after {@link #stopRetrying}
     */
    void processNext(Iterator<? extends PolledRecord> records) {
        List<Value<T>> values = new ArrayList<>();
        Map<Assignment, PolledRecord> latest = new HashMap<>();
        long bytes = 0;
        while (records.hasNext() && bytes <= MAX_BYTES) {
            PolledRecord record = records.next();
            if (record.assignment().isRevoked()) {
                continue;
            }
            latest.put(record.assignment(), record);
            try {
                Optional<byte[]> whole = join(record.record(), record.assignment().reassembly);
                if (whole.isPresent()) {
                    bytes += whole.get().length;
                    retryOutages(
                            () -> values.add(new Value<>(record, topic.codec().decode(whole.get()))));
                }
            } catch (UnavailableException e) {
                throw e;
            } catch (RuntimeException e) {
                retryOutages(() -> record.reject(e));
            }
        }
        deliver(values);
        for (PolledRecord record : latest.values()) {
            if (!record.assignment().isRevoked()) {
                record.acknowledge();
            }
        }
    }

    boolean isFailing() {
        return failing;
    }

    void stopRetrying() {
        stop.countDown();
    }

    private static Optional<byte[]> join(ConsumerRecord<String, byte[]> record, Reassembly reassembly) {
        if (record.key() == null || record.value() == null) {
            reassembly.skip(record.offset());
            throw new SerializationException("The record has no " + (record.key() == null ? "key" : "value"));
        }
        return reassembly.accept(record.offset(), record.timestamp(), record.value());
    }

    private void deliver(List<Value<T>> batch) {
        try {
            retryOutages(() -> attempt(batch));
        } catch (UnavailableException e) {
            throw e;
        } catch (RuntimeException | StackOverflowError e) {
            if (batch.size() == 1) {
                retryOutages(() -> batch.get(0).last().reject(e));
            } else {
                deliver(batch.subList(0, batch.size() / 2));
                deliver(batch.subList(batch.size() / 2, batch.size()));
            }
        }
    }

    /** Leaves out the values that another replica has taken over meanwhile. */
    private void attempt(List<Value<T>> batch) {
        List<T> values = new ArrayList<>(batch.size());
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>(batch.size());
        for (Value<T> value : batch) {
            if (!value.last().assignment().isRevoked()) {
                values.add(value.decoded());
                records.add(value.last().record());
            }
        }
        if (!values.isEmpty()) {
            tracing.processing(name, records, () -> timer.record(() -> handler.accept(values)));
        }
    }

    private void retryOutages(Runnable work) {
        try {
            for (long backoff = FIRST_BACKOFF_MILLIS; ; backoff = Math.min(LONGEST_BACKOFF_MILLIS, backoff * 2)) {
                try {
                    work.run();
                    return;
                } catch (RuntimeException cause) {
                    UnavailableException e = UnavailableException.of(cause).orElseThrow(() -> cause);
                    failing = true;
                    LOG.warnf("Will try again in %d ms: consumer=%s cause=%s", backoff, name, e.getMessage());
                    if (stop.await(backoff, TimeUnit.MILLISECONDS)) {
                        throw e;
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("Interrupted", e);
        } finally {
            failing = false;
        }
    }
}
