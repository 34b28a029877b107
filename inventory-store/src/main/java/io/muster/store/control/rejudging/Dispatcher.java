package io.muster.store.control.rejudging;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.RejudgeAction;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.ingest.fleet.LivenessReader;
import io.muster.store.support.database.Database;
import io.muster.store.support.outbox.Outbox;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.avro.specific.SpecificRecord;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Works the backlog off. Requests share their topics with live assessments, which have a deadline, so only a window of
 * them is open at a time, and the validators' answers set the pace.
 */
@Startup
@Singleton
final class Dispatcher {
    private final Database database;
    private final Policies policies;
    private final LivenessReader liveness;
    private final Outbox outbox;
    private final Publisher publisher;
    private final Counter requests;
    private final int window;

    Dispatcher(
            Database database,
            Policies policies,
            LivenessReader liveness,
            Outbox outbox,
            Publisher publisher,
            Jobs jobs,
            MeterRegistry metrics,
            @ConfigProperty(name = "muster.rejudging.window", defaultValue = "50") int window) {
        if (window < 1) {
            throw new IllegalArgumentException("muster.rejudging.window must be at least 1");
        }
        this.database = database;
        this.policies = policies;
        this.liveness = liveness;
        this.outbox = outbox;
        this.publisher = publisher;
        this.requests = metrics.counter("muster.store.rejudging.requests");
        this.window = window;
        jobs.every("rejudging", Duration.ofMillis(100), this::dispatch);
    }

    private void dispatch() {
        List<RejudgeAction.Send<?>> due = new ArrayList<>();
        Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
        database.run(sql -> {
            if (!Backlog.isEmpty(sql)) {
                sql.lock(Backlog.LOCK);
                Backlog.dropAnswered(sql);
                Policies.Reading policy = policies.read(sql);
                for (Validator validator : Validators.ALL) {
                    due.addAll(Backlog.takeDue(sql, validator, policy, liveness, window, now));
                }
            }
        });
        // The cause must be on the broker before the request. What is not sent now is asked for again later.
        if (!due.isEmpty() && outbox.tryFlush()) {
            Publisher.await(due.stream().map(request -> send(request)).toList());
            requests.increment(due.size());
        }
    }

    private <T extends SpecificRecord> CompletableFuture<Void> send(RejudgeAction.Send<T> send) {
        return publisher.send(send.topic(), send.endpoint(), send.request());
    }
}
