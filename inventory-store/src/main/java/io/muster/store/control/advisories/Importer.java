package io.muster.store.control.advisories;

import io.muster.core.internal.advisory.OsvReader;
import io.muster.core.internal.advisory.OsvRecord;
import io.muster.core.internal.policy.Glob;
import io.muster.schemas.internal.Advisory;
import io.muster.store.control.advisories.AdvisoryTable.Effect;
import jakarta.inject.Singleton;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jboss.logging.Logger;

/** Imports OSV as it streams in, batch by batch. What is broken is reported, and the rest is kept. */
@Singleton
final class Importer {
    private static final Logger LOG = Logger.getLogger(Importer.class);
    private static final int RECORDS_PER_BATCH = 500;
    private static final int BYTES_PER_BATCH = 4 << 20;
    private static final int LARGEST_ADVISORY = 1_000_000;
    private static final int ERRORS_SHOWN = 100;

    private final Advisories advisories;
    private final OsvReader reader;

    Importer(Advisories advisories, AdvisorySettings settings) {
        this.advisories = advisories;
        List<Glob> wanted = settings.releases().stream()
                .map(release -> Glob.of(release.strip().toLowerCase(Locale.ROOT)))
                .toList();
        reader = new OsvReader(release -> Glob.anyMatches(wanted, release.toLowerCase(Locale.ROOT)));
    }

    /** Returns when the validators can read all that was imported. */
    ImportReport run(String name, InputStream input) {
        Run run = new Run();
        try {
            OsvFiles.read(name, input, reader, run::listener);
        } catch (EOFException e) {
            run.fail(name, "it ends too early");
        } catch (IOException e) {
            run.fail(name, "cannot be read to its end: " + Objects.requireNonNullElse(e.getMessage(), e));
        }
        run.store();
        if (run.effects.isEmpty() && run.failed == 0) {
            run.fail(name, "it holds no OSV record");
        }
        advisories.catchUp();
        ImportReport report = run.report();
        LOG.infof(
                "Advisories imported: read=%d added=%d updated=%d withdrawn=%d failed=%d",
                report.read(), report.added(), report.updated(), report.withdrawn(), report.failed());
        return report;
    }

    private final class Run {
        private final Map<Effect, Long> effects = new EnumMap<>(Effect.class);
        private final List<ImportReport.FileError> errors = new ArrayList<>();
        private final List<OsvRecord> batch = new ArrayList<>();
        private long batchBytes;
        private long failed;

        OsvReader.Listener listener(String file) {
            return new OsvReader.Listener() {
                @Override
                public void found(OsvRecord record) {
                    add(file, record);
                }

                @Override
                public void refused(String reason) {
                    fail(file, reason);
                }
            };
        }

        private void add(String file, OsvRecord record) {
            Advisory advisory = record.advisory();
            int size = advisory == null ? 0 : AdvisoryTable.encode(advisory).length;
            if (size > LARGEST_ADVISORY) {
                fail(file, record.id() + ": its packages and ranges take more than the limit of 1 MB");
                return;
            }
            batch.add(record);
            batchBytes += size;
            if (batch.size() >= RECORDS_PER_BATCH || batchBytes >= BYTES_PER_BATCH) {
                store();
            }
        }

        void store() {
            if (!batch.isEmpty()) {
                advisories.store(batch).forEach(effect -> effects.merge(effect, 1L, Long::sum));
            }
            batch.clear();
            batchBytes = 0;
        }

        void fail(String file, String reason) {
            if (++failed <= ERRORS_SHOWN) {
                errors.add(new ImportReport.FileError(file, reason));
            }
        }

        ImportReport report() {
            return new ImportReport(
                    effects.values().stream().mapToLong(Long::longValue).sum(),
                    effects.getOrDefault(Effect.ADDED, 0L),
                    effects.getOrDefault(Effect.UPDATED, 0L),
                    effects.getOrDefault(Effect.UNCHANGED, 0L),
                    effects.getOrDefault(Effect.WITHDRAWN, 0L),
                    effects.getOrDefault(Effect.IGNORED, 0L),
                    failed,
                    List.copyOf(errors));
        }
    }
}
