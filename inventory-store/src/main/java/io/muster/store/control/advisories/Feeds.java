package io.muster.store.control.advisories;

import io.muster.core.internal.advisory.OsvReader;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.Sha256;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.schedule.Jobs;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Fetches the configured URLs on a schedule that replicas share and that outlasts a restart. */
@Startup
@Singleton
public final class Feeds {
    private static final Logger LOG = Logger.getLogger(Feeds.class);
    private static final Duration RETRY = Duration.ofMinutes(15);
    private static final long LONGEST_CHECK_SECONDS = 30;

    /** How the last fetch of a URL ended. */
    public record FeedStatus(
            String url,
            @Nullable Instant checkedAt,
            @Nullable String error) {}

    private record Claim(@Nullable String etag) {}

    private final Database database;
    private final Importer importer;
    private final AdvisorySettings settings;
    private final List<Feed> feeds;

    Feeds(Database database, Importer importer, AdvisorySettings settings, Jobs jobs) {
        this.database = database;
        this.importer = importer;
        this.settings = settings;
        feeds = settings.urls().orElse(List.of()).stream().map(Feed::new).toList();
        if (settings.refresh().compareTo(Duration.ofSeconds(1)) < 0) {
            throw new IllegalArgumentException("muster.advisories.refresh must be at least 1s");
        }
        if (!feeds.isEmpty()) {
            jobs.every("advisory-feeds", checkInterval(settings.refresh()), this::fetchDue);
        }
    }

    List<FeedStatus> status(Sql sql) {
        return feeds.stream()
                .map(feed -> sql.statement("SELECT checked_at, error FROM advisory_feed WHERE url_hash = :hash")
                        .bind("hash", key(feed))
                        .first(row -> new FeedStatus(
                                feed.name(),
                                row.timeOrNull("checked_at"),
                                StoredText.decodeOrNull(row.textOrNull("error"))))
                        .orElse(new FeedStatus(feed.name(), null, null)))
                .toList();
    }

    /** Fetches every URL now, changed or not. */
    void fetchAll() {
        feeds.forEach(feed -> fetch(feed, null));
    }

    private void fetchDue() {
        feeds.forEach(feed -> claim(feed).ifPresent(claim -> fetch(feed, claim.etag())));
    }

    /** Puts off a feed that is due until it is time to try again, in case this replica dies while it fetches. */
    private Optional<Claim> claim(Feed feed) {
        Instant now = Instant.now();
        return database.write(sql -> sql.statement("""
                INSERT INTO advisory_feed AS f (url_hash, due_at) VALUES (:hash, :retry)
                ON CONFLICT (url_hash) DO UPDATE SET due_at = excluded.due_at WHERE f.due_at <= :now
                RETURNING etag
                """)
                .bind("hash", key(feed))
                .bind("retry", now.plus(RETRY))
                .bind("now", now)
                .first(row -> new Claim(row.textOrNull("etag"))));
    }

    private void fetch(Feed feed, @Nullable String etag) {
        Feed.FetchResult result = feed.fetch(etag, body -> importer.run(feed.name(), body));
        if (result.error() != null) {
            LOG.warnf("Advisory feed failed: url=%s cause=%s", feed.name(), result.error());
        }
        Instant now = Instant.now();
        database.run(sql -> sql.statement("""
                INSERT INTO advisory_feed (url_hash, due_at, checked_at, etag, error)
                VALUES (:hash, :due, :now, :etag, :error)
                ON CONFLICT (url_hash) DO UPDATE SET due_at = excluded.due_at, checked_at = excluded.checked_at,
                    etag = excluded.etag, error = excluded.error
                """)
                .bind("hash", key(feed))
                .bind("due", now.plus(result.error() == null ? settings.refresh() : shorter(settings.refresh(), RETRY)))
                .bind("now", now)
                .bind("etag", result.etag())
                .bind("error", StoredText.encodeOrNull(result.error()))
                .update());
    }

    /** A change of these settings, or of what the reader keeps, makes it a new feed, which is fetched at once and whole. */
    private byte[] key(Feed feed) {
        String identity = feed.url() + " " + settings.releases() + " " + settings.refresh() + " " + OsvReader.REVISION;
        return Sha256.of(identity.getBytes(StandardCharsets.UTF_8));
    }

    /** How often to look for a feed that is due: often enough that it is only a little late. */
    private static Duration checkInterval(Duration refresh) {
        return Duration.ofSeconds(Math.max(1, Math.min(refresh.toSeconds() / 10, LONGEST_CHECK_SECONDS)));
    }

    private static Duration shorter(Duration one, Duration other) {
        return Collections.min(List.of(one, other));
    }
}
