package io.muster.store.control.rejudging;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.core.internal.policy.ActivePolicy;
import io.muster.runtime.internal.kafka.Publisher;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.WshRequest;
import io.muster.store.control.policy.Policies;
import io.muster.store.control.validators.RejudgeAction;
import io.muster.store.control.validators.Validator;
import io.muster.store.control.validators.Validators;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sql;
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
    private final Outbox outbox;
    private final Publisher publisher;
    private final Counter requests;
    private final int window;

    Dispatcher(
            Database database,
            Policies policies,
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
        this.outbox = outbox;
        this.publisher = publisher;
        this.requests = metrics.counter("muster.store.rejudging.requests");
        this.window = window;
        jobs.every("rejudging", Duration.ofMillis(100), this::dispatch);
    }

    private void dispatch() {
        Round round = new Round();
        database.run(sql -> {
            if (!Backlog.isEmpty(sql)) {
                sql.lock(Backlog.LOCK);
                Backlog.dropAnswered(sql);
                round.gather(sql, policies.current(sql));
            }
        });
        // The cause must be on the broker before the request. What is not sent now is asked for again later.
        if (!round.isEmpty() && outbox.tryFlush()) {
            round.send();
        }
    }

    private final class Round {
        private final Instant now = Instant.now().truncatedTo(ChronoUnit.MICROS);
        private final List<SwimaRequest> software = new ArrayList<>();
        private final List<WshRequest> health = new ArrayList<>();

        void gather(Sql sql, ActivePolicy active) {
            for (Validator validator : Validators.ALL) {
                for (RejudgeAction.Send<?> send : Backlog.takeDue(sql, validator, active, window, now)) {
                    if (send.request() instanceof SwimaRequest request) {
                        software.add(request);
                    } else {
                        health.add((WshRequest) send.request());
                    }
                }
            }
        }

        boolean isEmpty() {
            return software.isEmpty() && health.isEmpty();
        }

        void send() {
            List<CompletableFuture<Void>> sends = new ArrayList<>();
            software.forEach(each -> sends.add(publisher.send(ServiceTopics.SWIMA_REQUESTS, each.getEndpoint(), each)));
            health.forEach(each -> sends.add(publisher.send(ServiceTopics.WSH_REQUESTS, each.getEndpoint(), each)));
            Publisher.await(sends);
            requests.increment(sends.size());
        }
    }
}
