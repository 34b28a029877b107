package io.muster.store.ingest;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.core.internal.inventory.ApplyStatus;
import io.muster.runtime.internal.kafka.Channels;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Presence;
import io.muster.store.ingest.inventory.ReportWriter;
import io.muster.store.ingest.presence.PresenceWriter;
import io.muster.store.ingest.verdicts.VerdictWriter;
import io.muster.store.support.StoreSettings;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.StoredText;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Reads verdicts, reports and presence. Offsets follow commits, and the writers drop what they have seen before. */
@Singleton
final class Ingest {
    /** A report may be small, but its endpoint's whole inventory is in memory while it is written. */
    private static final int REPORTS_PER_TRANSACTION = 500;

    private final Database database;
    private final ReportWriter reportWriter;
    private final StoreSettings settings;
    private final MeterRegistry metrics;

    Ingest(Database database, ReportWriter reportWriter, StoreSettings settings, MeterRegistry metrics) {
        this.database = database;
        this.reportWriter = reportWriter;
        this.settings = settings;
        this.metrics = metrics;
    }

    @Incoming("store-verdicts")
    @Blocking(Channels.WORKERS)
    void storeVerdicts(List<Verdict> verdicts) {
        int stored = database.write(sql -> VerdictWriter.write(sql, verdicts, settings.repeatedVerdictHorizon()));
        metrics.counter("muster.store.verdicts").increment(stored);
    }

    @Incoming("store-reports")
    @Blocking(Channels.WORKERS)
    void storeReports(List<InventoryReport> batch) {
        List<InventoryReport> run = new ArrayList<>();
        for (InventoryReport report : batch) {
            if (report.getKind() == ReportKind.FORGET) {
                apply(run);
                run.clear();
                database.run(sql -> Eraser.erase(sql, StoredText.key(report.getEndpoint()), report.getReceivedAt()));
            } else {
                run.add(report);
            }
            if (run.size() == REPORTS_PER_TRANSACTION) {
                apply(run);
                run.clear();
            }
        }
        apply(run);
    }

    @Incoming("store-presence")
    @Blocking(Channels.WORKERS)
    void storePresence(List<Presence> batch) {
        batch.forEach(presence -> database.run(sql -> PresenceWriter.write(sql, presence)));
    }

    private void apply(List<InventoryReport> reports) {
        if (reports.isEmpty()) {
            return;
        }
        for (ApplyStatus outcome : database.write(sql -> reportWriter.write(sql, reports))) {
            metrics.counter("muster.store.reports", "outcome", outcome.name().toLowerCase(Locale.ROOT))
                    .increment();
        }
    }
}
