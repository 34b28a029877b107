package io.muster.bench.load;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;

/** Runs requests and times each. A request whose answer is wrong must fail its future. */
public final class Load {
    private static final Duration LAST_ANSWER = Duration.ofMinutes(2);
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "load");
        thread.setDaemon(true);
        return thread;
    });

    /** Starts the request with this number, counting from 0, and does not block. */
    @FunctionalInterface
    public interface Work {
        CompletableFuture<?> start(int number);
    }

    private final Work work;
    private final long began = System.nanoTime();
    private final Recorder micros = new Recorder(3);
    private final AtomicLong next = new AtomicLong();
    private final AtomicLong failed = new AtomicLong();
    private final AtomicReference<@Nullable Throwable> firstFailure = new AtomicReference<>();
    private final Semaphore ended = new Semaphore(0);

    private Load(Work work) {
        this.work = work;
    }

    /** Keeps a number of requests in flight, until the time is up or that many were sent. */
    public static Timing closed(int inFlight, Duration time, long most, Work work) throws InterruptedException {
        Load load = new Load(work);
        for (int i = 0; i < inFlight; i++) {
            load.chain(load.began + time.toNanos(), most);
        }
        return load.finish(inFlight, time);
    }

    /** Sends on a schedule however slow the answers are, and times each from when it was due. */
    @SuppressWarnings("FutureReturnValueIgnored") // The stage itself keeps the outcome.
    public static Timing paced(double perSecond, Duration time, Work work) throws InterruptedException {
        Load load = new Load(work);
        int count = (int) (perSecond * time.toMillis() / 1000);
        for (int number = 0; number < count; number++) {
            long due = load.began + (long) (number * 1e9 / perSecond);
            for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
                LockSupport.parkNanos(left);
            }
            work.start(number).whenComplete((answer, failure) -> {
                load.note(due, failure);
                load.ended.release();
            });
        }
        return load.finish(count, Duration.ZERO);
    }

    /** Runs a request that blocks on a thread of its own. */
    public static <T> CompletableFuture<T> blocking(Callable<T> request) {
        CompletableFuture<T> outcome = new CompletableFuture<>();
        THREADS.execute(() -> {
            try {
                outcome.complete(request.call());
            } catch (Exception e) {
                outcome.completeExceptionally(e);
            }
        });
        return outcome;
    }

    /** The thread that has an answer sends the next request, which spares the client a switch of threads. */
    @SuppressWarnings("FutureReturnValueIgnored")
    private void chain(long deadline, long most) {
        long sent = System.nanoTime();
        long number = next.getAndIncrement();
        if (sent - deadline > 0 || number >= most) {
            ended.release();
            return;
        }
        CompletableFuture<?> request = work.start((int) number);
        boolean atOnce = request.isDone();
        request.whenComplete((answer, failure) -> {
            note(sent, failure);
            if (atOnce) {
                THREADS.execute(() -> chain(deadline, most));
            } else {
                chain(deadline, most);
            }
        });
    }

    private void note(long since, @Nullable Throwable failure) {
        if (failure == null) {
            micros.recordValue((System.nanoTime() - since) / 1000);
        } else {
            failed.incrementAndGet();
            firstFailure.compareAndSet(null, failure);
        }
    }

    private Timing finish(int ends, Duration time) throws InterruptedException {
        if (!ended.tryAcquire(ends, time.plus(LAST_ANSWER).toMillis(), TimeUnit.MILLISECONDS)) {
            throw new IllegalStateException("Some requests never ended");
        }
        return new Timing(
                micros.getIntervalHistogram(),
                Duration.ofNanos(System.nanoTime() - began),
                failed.get(),
                firstFailure.get());
    }
}
