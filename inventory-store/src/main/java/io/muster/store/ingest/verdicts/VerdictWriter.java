package io.muster.store.ingest.verdicts;

import io.muster.core.internal.inventory.Doubts;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.store.ingest.roster.LockedEndpoints;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.http.Results;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stores one batch of verdicts, in a number of statements that does not grow with it. A repeated one is dropped. */
public final class VerdictWriter {
    private final Sql sql;
    private final Instant prunedBefore;
    private final Map<Integer, Map<String, Standing>> standings = new HashMap<>();
    private final FindingLists findingLists = new FindingLists();
    private final Map<Slot, Entry> promoted = new HashMap<>();
    private final Set<Integer> resultChanged = new HashSet<>();
    private final List<Entry> entries = new ArrayList<>();

    private VerdictWriter(Sql sql, Instant prunedBefore) {
        this.sql = sql;
        this.prunedBefore = prunedBefore;
    }

    /**
     * Returns how many were new.
     *
     * @param prunedBefore verdicts older than this may have been stored and pruned, so their absence proves nothing
     */
    public static int write(Sql sql, List<Verdict> batch, Instant prunedBefore) {
        LockedEndpoints locked = LockedEndpoints.forVerdicts(
                sql, batch.stream().map(VerdictWriter::key).collect(Collectors.toSet()));
        List<Verdict> wanted =
                batch.stream().filter(verdict -> !isOfDeleted(verdict, locked)).toList();
        if (wanted.isEmpty()) {
            return 0;
        }
        locked.admit(wanted.stream().collect(Collectors.toMap(VerdictWriter::key, Verdict::getTime, (a, b) -> a)));
        int[] endpoints =
                wanted.stream().mapToInt(verdict -> locked.number(key(verdict))).toArray();
        return new VerdictWriter(sql, prunedBefore).write(wanted, endpoints);
    }

    /** A verdict that judged stored state again may have been on its way while that state was deleted. */
    private static boolean isOfDeleted(Verdict verdict, LockedEndpoints locked) {
        String id = key(verdict);
        return locked.deletedSince(id, verdict.getTime())
                || (verdict.getRejudged() && !locked.knows(id) && locked.deletedSince(id, Instant.MIN));
    }

    private static String key(Verdict verdict) {
        return StoredText.key(verdict.getEndpoint());
    }

    private int write(List<Verdict> verdicts, int[] endpoints) {
        readStandings(endpoints);
        Set<Slot> stored = readStored(verdicts, endpoints);
        for (int i = 0; i < endpoints.length; i++) {
            Verdict verdict = verdicts.get(i);
            if (stored.add(new Slot(endpoints[i], StoredText.key(verdict.getId())))) {
                take(verdict, endpoints[i]);
            }
        }
        if (!entries.isEmpty()) {
            findingLists.store(sql);
            long[] numbers = VerdictSequence.draw(sql, entries.size());
            insertVerdicts(numbers);
            promote(numbers);
            updateResults();
            noteEmptyInventories();
        }
        return entries.size();
    }

    private void take(Verdict verdict, int endpoint) {
        String validator = StoredText.key(verdict.getValidator());
        Standing before = standingsOf(endpoint).get(validator);
        if (before != null
                && verdict.getTime().isBefore(prunedBefore)
                && !verdict.getTime().isAfter(before.time())) {
            return;
        }
        Standing standing = Standing.of(verdict, findingLists.hash(verdict.getFindings()), before);
        boolean repeated = before != null && before.saysTheSameAs(standing);
        Entry entry = new Entry(entries.size(), endpoint, validator, verdict, standing, repeated);
        entries.add(entry);
        if (before == null || before.yieldsTo(verdict)) {
            standingsOf(endpoint).put(validator, standing);
            promoted.put(new Slot(endpoint, validator), entry);
            if (before == null || before.result() != standing.result()) {
                resultChanged.add(endpoint);
            }
        }
    }

    private Map<String, Standing> standingsOf(int endpoint) {
        return standings.computeIfAbsent(endpoint, number -> new HashMap<>());
    }

    private void readStandings(int[] endpoints) {
        sql.statement("""
                SELECT endpoint_no, validator, time, heard_at, evidence_at, result, findings_hash, statement
                FROM latest_verdict WHERE endpoint_no = ANY (:endpoints)
                """)
                .bind("endpoints", endpoints)
                .each(row -> standingsOf(row.integer("endpoint_no"))
                        .put(
                                row.text("validator"),
                                new Standing(
                                        row.time("time"),
                                        row.time("heard_at"),
                                        row.timeOrNull("evidence_at"),
                                        Results.parse(row.text("result")),
                                        wrap(row.bytesOrNull("findings_hash")),
                                        wrap(row.bytesOrNull("statement")))));
    }

    /** A verdict that is delivered again has the same time too, which spares the table an index of IDs. */
    private Set<Slot> readStored(List<Verdict> verdicts, int[] endpoints) {
        var doubtful = new Columns<>(IntStream.range(0, endpoints.length)
                .filter(i -> !isSurelyNew(verdicts.get(i), endpoints[i]))
                .boxed()
                .toList());
        return new HashSet<>(sql.statement("""
                SELECT v.endpoint_no, v.id
                FROM unnest(:endpoints::integer[], :ids::text[], :times::bigint[]) AS u (endpoint_no, id, time)
                JOIN verdict v ON v.repeated IN (true, false) AND v.time = from_micros(u.time)
                    AND v.endpoint_no = u.endpoint_no AND v.id = u.id
                """)
                .bind("endpoints", doubtful.integers(i -> endpoints[i]))
                .bind("ids", doubtful.texts(i -> StoredText.key(verdicts.get(i).getId())))
                .bind("times", doubtful.micros(i -> verdicts.get(i).getTime()))
                .list(row -> new Slot(row.integer("endpoint_no"), row.text("id"))));
    }

    /** Nearly always so: the endpoint has spoken since it was last heard. */
    private boolean isSurelyNew(Verdict verdict, int endpoint) {
        Standing before = standingsOf(endpoint).get(StoredText.key(verdict.getValidator()));
        return !verdict.getRejudged() && (before == null || verdict.getTime().isAfter(before.heardAt()));
    }

    private void insertVerdicts(long[] numbers) {
        var rows = new Columns<>(entries);
        sql.statement("""
                INSERT INTO verdict (seq, time, policy_version, endpoint_no, rejudged, repeated, id, validator, result,
                                     subject, facts, findings_hash)
                SELECT unnest(:seq::bigint[]), from_micros(unnest(:time::bigint[])), unnest(:policy::bigint[]),
                    unnest(:endpoint::integer[]), unnest(:rejudged::boolean[]), unnest(:repeated::boolean[]),
                    unnest(:id::text[]), unnest(:validator::text[]), unnest(:result::text[]),
                    unnest(:subject::text[]), unnest(:facts::text[]), unnest(:findings::bytea[])
                """)
                .bind("seq", numbers)
                .bind("time", rows.micros(entry -> entry.verdict().getTime()))
                .bind("policy", rows.numbers(entry -> entry.verdict().getPolicyVersion()))
                .bind("endpoint", rows.integers(Entry::endpoint))
                .bind("rejudged", rows.flags(entry -> entry.verdict().getRejudged()))
                .bind("repeated", rows.flags(Entry::repeated))
                .bind("id", rows.texts(entry -> StoredText.key(entry.verdict().getId())))
                .bind("validator", rows.texts(Entry::validator))
                .bind("result", rows.texts(entry -> Results.name(entry.verdict().getResult())))
                .bind(
                        "subject",
                        rows.texts(entry -> StoredText.encode(entry.verdict().getSubject())))
                .bind(
                        "facts",
                        rows.texts(entry -> StoredJson.write(entry.verdict().getFacts())))
                .bind("findings", rows.bytes(entry -> entry.standing().findings()))
                .update();
    }

    private void promote(long[] numbers) {
        var latest = new Columns<>(promoted.values());
        sql.statement("""
                INSERT INTO latest_verdict (endpoint_no, validator, seq, time, heard_at, evidence_at, result,
                                            findings_hash, failed_rules, statement)
                SELECT endpoint_no, validator, seq, from_micros(time), from_micros(heard), from_micros(evidence),
                    result, findings,
                    CASE WHEN rules IS NULL THEN '{}' ELSE ARRAY(SELECT json_array_elements_text(rules::json)) END,
                    statement
                FROM unnest(:endpoint::integer[], :validator::text[], :seq::bigint[], :time::bigint[],
                        :heard::bigint[], :evidence::bigint[], :result::text[], :findings::bytea[], :rules::text[],
                        :statement::bytea[])
                    AS u (endpoint_no, validator, seq, time, heard, evidence, result, findings, rules, statement)
                ON CONFLICT (endpoint_no, validator) DO UPDATE
                SET seq = excluded.seq, time = excluded.time, heard_at = excluded.heard_at,
                    evidence_at = excluded.evidence_at, result = excluded.result,
                    findings_hash = excluded.findings_hash, failed_rules = excluded.failed_rules,
                    statement = excluded.statement
                """)
                .bind("endpoint", latest.integers(Entry::endpoint))
                .bind("validator", latest.texts(Entry::validator))
                .bind("seq", latest.numbers(entry -> numbers[entry.index()]))
                .bind("time", latest.micros(entry -> entry.standing().time()))
                .bind("heard", latest.micros(entry -> entry.standing().heardAt()))
                .bind("evidence", latest.micros(entry -> entry.standing().evidenceAt()))
                .bind(
                        "result",
                        latest.texts(entry -> Results.name(entry.standing().result())))
                .bind("findings", latest.bytes(entry -> entry.standing().findings()))
                .bind(
                        "rules",
                        latest.texts(entry -> entry.standing().findings() == null
                                ? null
                                : StoredJson.write(failedRules(entry.verdict()))))
                .bind("statement", latest.bytes(entry -> entry.standing().statement()))
                .update();
    }

    private void updateResults() {
        var endpoints = new Columns<>(resultChanged);
        sql.statement("""
                UPDATE endpoint e SET result = u.result
                FROM unnest(:endpoints::integer[], :results::text[]) AS u (no, result) WHERE e.no = u.no
                """)
                .bind("endpoints", endpoints.integers(Integer::intValue))
                .bind(
                        "results",
                        endpoints.texts(endpoint -> Results.name(Results.worst(
                                standingsOf(endpoint).values().stream().map(Standing::result)))))
                .update();
    }

    /** No report tells of an empty inventory, and its verdict may be replaced before a real one comes. */
    private void noteEmptyInventories() {
        Map<Integer, Instant> times = new HashMap<>();
        for (Entry entry : entries) {
            Instant reportedAt = entry.standing().evidenceAt();
            if (reportedAt != null && Doubts.isOfEmptyInventory(entry.verdict())) {
                times.merge(entry.endpoint(), reportedAt, (one, other) -> one.isAfter(other) ? one : other);
            }
        }
        if (!times.isEmpty()) {
            var rows = new Columns<>(times.entrySet());
            sql.statement("""
                    UPDATE endpoint e SET empty_at = greatest(e.empty_at, from_micros(u.time))
                    FROM unnest(:endpoints::integer[], :times::bigint[]) AS u (no, time) WHERE e.no = u.no
                    """)
                    .bind("endpoints", rows.integers(Map.Entry::getKey))
                    .bind("times", rows.micros(Map.Entry::getValue))
                    .update();
        }
    }

    private static List<String> failedRules(Verdict verdict) {
        return verdict.getFindings().stream()
                .filter(finding -> finding.getEnforced() && finding.getResult() != Result.COMPLIANT)
                .map(finding -> StoredText.encode(finding.getRule()))
                .distinct()
                .toList();
    }

    private static @Nullable ByteBuffer wrap(byte @Nullable [] bytes) {
        return bytes == null ? null : ByteBuffer.wrap(bytes);
    }

    /** An endpoint with the name of a validator, or with the ID of a verdict. */
    private record Slot(int endpoint, String name) {}

    private record Entry(
            int index, int endpoint, String validator, Verdict verdict, Standing standing, boolean repeated) {}
}
