package io.muster.store.control.endpoints;

import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.store.control.enrollments.Enrollments;
import io.muster.store.control.enrollments.Labels;
import io.muster.store.control.enrollments.Names;
import io.muster.store.ingest.Eraser;
import io.muster.store.support.database.Sql;
import io.muster.store.support.outbox.Outbox;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.UUID;

/** Deletes an endpoint here, and tells every other service in the same transaction. */
@Singleton
final class Deletion {
    private final Enrollments enrollments;
    private final Labels labels;
    private final Outbox outbox;

    Deletion(Enrollments enrollments, Labels labels, Outbox outbox) {
        this.enrollments = enrollments;
        this.labels = labels;
        this.outbox = outbox;
    }

    void delete(Sql sql, String id) {
        Names.lock(sql, id);
        Names.requireKnown(sql, id);
        Instant time = Eraser.eraseAll(sql, id);
        labels.forget(sql, id);
        if (!Names.isClaimed(id)) {
            enrollments.revoke(sql, id);
            Eraser.bar(sql, id);
        }

        String request = UUID.randomUUID().toString();
        outbox.add(
                sql,
                ServiceTopics.SWIMA_REQUESTS,
                id,
                SwimaRequest.newBuilder()
                        .setId(request)
                        .setEndpoint(id)
                        .setReceivedAt(time)
                        .setTrigger(SwimaTrigger.FORGET)
                        .build());
        // The validator passes the request on, behind its own last report. This copy does not depend on its being up.
        outbox.add(
                sql,
                Topics.REPORTS,
                id,
                InventoryReport.newBuilder()
                        .setId(request)
                        .setEndpoint(id)
                        .setReceivedAt(time)
                        .setKind(ReportKind.FORGET)
                        .build());
    }
}
