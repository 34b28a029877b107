package io.muster.store.control.enrollments;

import io.muster.runtime.internal.http.Problem;
import io.muster.schemas.internal.EndpointProfile;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.outbox.Outbox;
import jakarta.enterprise.event.Event;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What operators say of an endpoint. Validators read it from a topic, to scope rules by it. */
@Singleton
public final class Labels {
    private static final int MAX_LABELS = 64;
    private static final int MAX_VALUE_LENGTH = 255;
    private static final Pattern KEY = Pattern.compile("[A-Za-z0-9._/-]{1,63}");

    private final Outbox outbox;
    private final Event<LabelsChanged> changed;

    Labels(Outbox outbox, Event<LabelsChanged> changed) {
        this.outbox = outbox;
        this.changed = changed;
    }

    /** The labels with the changes applied, of which a null removes one; or a 400. */
    public static Map<String, String> merge(Map<String, String> labels, Map<String, @Nullable String> changes) {
        Map<String, String> merged = new TreeMap<>(labels);
        for (Map.Entry<String, @Nullable String> change : changes.entrySet()) {
            String key = change.getKey();
            String value = change.getValue();
            if (!KEY.matcher(key).matches()) {
                throw Problem.badField("labels", "the key '" + key + "' is not 1 to 63 letters, digits and ._/-");
            }
            if (value == null) {
                merged.remove(key);
            } else if (value.length() <= MAX_VALUE_LENGTH && Names.isPrintable(value)) {
                merged.put(key, value);
            } else {
                throw Problem.badField("labels." + key, "must be at most 255 characters, with no control character");
            }
        }
        if (merged.size() > MAX_LABELS) {
            throw Problem.badField("labels", "at most " + MAX_LABELS);
        }
        return merged;
    }

    public static Map<String, String> read(Sql sql, String id) {
        return sql.statement("SELECT labels FROM profile WHERE id = :id")
                .bind("id", id)
                .first(row -> StoredJson.readMap(row.text("labels")))
                .orElse(Map.of());
    }

    /** The caller holds the {@link Names#lock name's lock}. */
    public void set(Sql sql, String id, Map<String, String> labels) {
        if (store(sql, id, labels)) {
            outbox.add(sql, ServiceTopics.ENDPOINTS, id, new EndpointProfile(id, labels));
            changed.fire(new LabelsChanged(sql, id));
        }
    }

    /** The caller holds the {@link Names#lock name's lock}. */
    public void forget(Sql sql, String id) {
        if (delete(sql, id)) {
            outbox.add(sql, ServiceTopics.ENDPOINTS, id, null);
        }
    }

    /** Returns whether they differ from those before. */
    static boolean store(Sql sql, String id, Map<String, String> labels) {
        if (labels.equals(read(sql, id))) {
            return false;
        }
        sql.statement("""
                INSERT INTO profile VALUES (:id, :labels::jsonb)
                ON CONFLICT (id) DO UPDATE SET labels = excluded.labels
                """)
                .bind("id", id)
                .bind("labels", StoredJson.write(labels))
                .update();
        return true;
    }

    static boolean delete(Sql sql, String id) {
        return sql.statement("DELETE FROM profile WHERE id = :id")
                        .bind("id", id)
                        .update()
                > 0;
    }
}
