package io.muster.runtime.internal.kafka;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.WakeupException;
import org.jboss.logging.Logger;

/** The thread that owns one plain consumer. After a failure it backs off and polls again. */
abstract class PollLoop {
    private static final Logger LOG = Logger.getLogger(PollLoop.class);
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final long FIRST_BACKOFF_MILLIS = 100;
    private static final long LONGEST_BACKOFF_MILLIS = 5_000;

    final Consumer<String, byte[]> consumer;
    private final Thread thread;
    private final CountDownLatch stop = new CountDownLatch(1);
    private volatile boolean failing;

    PollLoop(String name, Consumer<String, byte[]> consumer) {
        this.consumer = consumer;
        thread = new Thread(this::run, name);
        thread.setDaemon(true);
    }

    abstract void process(ConsumerRecords<String, byte[]> records);

    /** Seeks back to the first record that has not been processed, if {@link #process} can leave one. */
    void rewind() {}

    final String name() {
        return thread.getName();
    }

    final void start() {
        thread.start();
    }

    final boolean isAlive() {
        return thread.isAlive() || stop.getCount() == 0;
    }

    boolean isReady() {
        return thread.isAlive() && !failing;
    }

    void requestStop() {
        stop.countDown();
        consumer.wakeup();
    }

    final void awaitStop() throws InterruptedException {
        thread.join(10_000);
    }

    private void run() {
        long backoff = 0;
        try {
            while (!stop.await(backoff, TimeUnit.MILLISECONDS)) {
                try {
                    process(consumer.poll(POLL));
                    failing = false;
                    backoff = 0;
                } catch (WakeupException e) {
                    LOG.debugf("Stopping: consumer=%s", name());
                } catch (UnavailableException | KafkaException e) {
                    failing = true;
                    backoff = Math.min(LONGEST_BACKOFF_MILLIS, Math.max(FIRST_BACKOFF_MILLIS, backoff * 2));
                    LOG.warnf("Will try again in %d ms: consumer=%s cause=%s", backoff, name(), e.getMessage());
                    rewind();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(3)));
        }
    }
}
