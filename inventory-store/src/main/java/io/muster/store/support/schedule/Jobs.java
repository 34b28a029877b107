package io.muster.store.support.schedule;

import io.muster.runtime.internal.kafka.UnavailableException;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled.ConcurrentExecution;
import io.quarkus.scheduler.Scheduler;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.time.Duration;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/**
 * Runs each fleet-wide job on Quarkus's scheduler, on the one replica that holds the job's lease. A replica that was
 * paused may finish a run after it has lost the lease, so a job still takes the locks that its writes need.
 */
@Singleton
public final class Jobs {
    private static final Logger LOG = Logger.getLogger(Jobs.class);

    /** The shortest interval that the scheduler keeps. */
    private static final Duration TICK = Duration.ofSeconds(1);

    private static final Duration RENEWAL_INTERVAL = Duration.ofSeconds(2);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(2);

    private record Job(Duration interval, Runnable work) {}

    private final Scheduler scheduler;
    private final Leases leases;
    private final Map<String, Job> jobs = new ConcurrentHashMap<>();
    private final Set<String> active = new HashSet<>();

    /** Vert.x's workers would report a long job as blocked, and a download would hold up their shutdown. */
    private final ExecutorService threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "muster-job");
        thread.setDaemon(true);
        return thread;
    });

    Jobs(Scheduler scheduler, Leases leases) {
        this.scheduler = scheduler;
        this.leases = leases;
    }

    /**
     * Runs the work when this replica first gets the lease, and then at this interval, even after a failure. The name
     * is stored, and is the same in every release. Runs on one replica never overlap.
     */
    public void every(String name, Duration interval, Runnable work) {
        if (interval.isZero() || interval.isNegative()) {
            throw new IllegalArgumentException("The interval of the job " + name + " must be longer than zero");
        }
        Job job = interval.compareTo(TICK) < 0
                ? new Job(TICK, () -> poll(name, interval, work))
                : new Job(interval, () -> {
                    if (mayRun(name)) {
                        work.run();
                    }
                });
        if (jobs.putIfAbsent(name, job) != null) {
            throw new IllegalStateException("Two jobs are named " + name);
        }
    }

    /** After the other observers, which add the jobs. */
    void start(@Observes @Priority(Interceptor.Priority.PLATFORM_AFTER) StartupEvent event) {
        run("leases", this::renewLeases);
        schedule("leases", new Job(RENEWAL_INTERVAL, this::renewLeases));
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        threads.shutdown();
        if (!threads.awaitTermination(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
            threads.shutdownNow();
        }
        run("leases", leases::release);
    }

    private synchronized void renewLeases() {
        leases.acquire(jobs.keySet());
        jobs.forEach((name, job) -> {
            boolean held = leases.holds(name);
            if (held && active.add(name)) {
                LOG.debugf("Lease taken: job=%s", name);
                if (scheduler.getScheduledJob(name) == null) {
                    schedule(name, job);
                } else {
                    scheduler.resume(name);
                }
            } else if (!held && active.remove(name)) {
                LOG.infof("Lease lost to another replica: job=%s", name);
                scheduler.pause(name);
            }
        });
    }

    /** For intervals below a tick. After a failure, the scheduler starts the loop again. */
    private void poll(String name, Duration pause, Runnable work) {
        while (mayRun(name)) {
            work.run();
            LockSupport.parkNanos(pause.toNanos());
        }
    }

    private boolean mayRun(String name) {
        return !threads.isShutdown() && leases.holds(name);
    }

    private void schedule(String name, Job job) {
        scheduler
                .newJob(name)
                .setInterval(job.interval().toString())
                .setConcurrentExecution(ConcurrentExecution.SKIP)
                .setAsyncTask(execution -> submit(name, job.work()))
                .schedule();
    }

    private Uni<Void> submit(String name, Runnable work) {
        try {
            return Uni.createFrom().completionStage(CompletableFuture.runAsync(() -> run(name, work), threads));
        } catch (RejectedExecutionException stopping) {
            return Uni.createFrom().voidItem();
        }
    }

    private static void run(String name, Runnable work) {
        try {
            work.run();
        } catch (UnavailableException e) {
            LOG.warnf("Job postponed: job=%s cause=%s", name, e.getMessage());
        } catch (RuntimeException e) {
            LOG.errorf(e, "Job failed: job=%s", name);
        }
    }
}
