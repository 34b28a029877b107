package io.muster.store.ingest.verdicts;

import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.store.support.http.Results;
import io.muster.store.support.database.Columns;
import io.muster.store.support.database.Sha256;
import io.muster.store.support.database.Sql;
import io.muster.store.support.database.StoredJson;
import io.muster.store.support.database.StoredText;
import io.muster.store.ingest.roster.Roster;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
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
    /** Held by whoever writes verdicts. It makes their numbers follow the order of commits. */
    public static final String LOCK = "verdicts";

    private final Sql sql;
    private final Instant prunedBefore;
    private final Map<Integer, Map<String, Standing>> standings = new HashMap<>();
    private final Map<List<Finding>, ByteBuffer> findingHashes = new HashMap<>();
    private final Map<ByteBuffer, String> findingLists = new HashMap<>();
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
        sql.lock(LOCK);
        Roster roster = new Roster(sql, batch.stream().map(VerdictWriter::key).collect(Collectors.toSet()));
        List<Verdict> wanted =
                batch.stream().filter(verdict -> !isOfDeleted(verdict, roster)).toList();
        if (wanted.isEmpty()) {
            return 0;
        }
        roster.admit(wanted.stream().collect(Collectors.toMap(VerdictWriter::key, Verdict::getTime, (a, b) -> a)));
        int[] endpoints =
                wanted.stream().mapToInt(verdict -> roster.number(key(verdict))).toArray();
        return new VerdictWriter(sql, prunedBefore).write(wanted, endpoints);
    }

    /** A verdict that judged stored state again may have been on its way while that state was deleted. */
    private static boolean isOfDeleted(Verdict verdict, Roster roster) {
        String id = key(verdict);
        return roster.deletedSince(id, verdict.getTime())
                || (verdict.getRejudged() && !roster.knows(id) && roster.deletedSince(id, Instant.MIN));
    }

    private static String key(Verdict verdict) {
        return StoredText.key(verdict.getEndpoint());
    }

    private int write(List<Verdict> verdicts, int[] endpoints) {
        readStandings(endpoints);
        Set<Slot> stored = readStored(verdicts, endpoints);
        long seq = sql.count("SELECT nextval('verdict_seq')");
        for (int i = 0; i < endpoints.length; i++) {
            Verdict verdict = verdicts.get(i);
            if (stored.add(new Slot(endpoints[i], StoredText.key(verdict.getId())))) {
                take(verdict, endpoints[i], seq + entries.size());
            }
        }
        if (!entries.isEmpty()) {
            sql.count("SELECT setval('verdict_seq', ?)", seq + entries.size() - 1);
            insertVerdicts();
            promote();
            updateResults();
        }
        return entries.size();
    }

    private void take(Verdict verdict, int endpoint, long seq) {
        String validator = StoredText.key(verdict.getValidator());
        Standing before = standingsOf(endpoint).get(validator);
        if (before != null
                && verdict.getTime().isBefore(prunedBefore)
                && !verdict.getTime().isAfter(before.time())) {
            return;
        }
        Standing standing = Standing.of(verdict, hash(verdict.getFindings()), before);
        boolean repeated = before != null && before.saysTheSameAs(standing);
        Entry entry = new Entry(seq, endpoint, validator, verdict, standing, repeated);
        entries.add(entry);
        if (before == null || before.yieldsTo(verdict)) {
            standingsOf(endpoint).put(validator, standing);
            promoted.put(new Slot(endpoint, validator), entry);
            if (before == null || before.result() != standing.result()) {
                resultChanged.add(endpoint);
            }
        }
    }

    private @Nullable ByteBuffer hash(List<Finding> findings) {
        if (findings.isEmpty()) {
            return null;
        }
        // A copy, since Avro's own list hashes and compares by its schema's rules.
        return findingHashes.computeIfAbsent(List.copyOf(findings), list -> {
            String json = StoredJson.write(list.stream().map(FindingView::of).toList());
            ByteBuffer hash = ByteBuffer.wrap(Sha256.of(json.getBytes(StandardCharsets.UTF_8)));
            findingLists.put(hash, json);
            return hash;
        });
    }

    private Map<String, Standing> standingsOf(int endpoint) {
        return standings.computeIfAbsent(endpoint, number -> new HashMap<>());
    }

    private void readStandings(int[] endpoints) {
        sql.each(
                """
                SELECT endpoint_no, validator, time, heard_at, evidence_at, result, findings_hash, statement
                FROM latest_verdict WHERE endpoint_no = ANY (?)
                """,
                row -> standingsOf(row.integer("endpoint_no"))
                        .put(
                                row.text("validator"),
                                new Standing(
                                        row.time("time"),
                                        row.time("heard_at"),
                                        row.timeOrNull("evidence_at"),
                                        Results.parse(row.text("result")),
                                        wrap(row.bytesOrNull("findings_hash")),
                                        wrap(row.bytesOrNull("statement")))),
                endpoints);
    }

    /** A verdict that is delivered again has the same time too, which spares the table an index of IDs. */
    private Set<Slot> readStored(List<Verdict> verdicts, int[] endpoints) {
        var doubtful = new Columns<>(IntStream.range(0, endpoints.length)
                .filter(i -> !isSurelyNew(verdicts.get(i), endpoints[i]))
                .boxed()
                .toList());
        return new HashSet<>(sql.list(
                """
                SELECT v.endpoint_no, v.id
                FROM unnest(?::integer[], ?::text[], ?::bigint[]) AS u (endpoint_no, id, time)
                JOIN verdict v ON v.repeated IN (true, false) AND v.time = from_micros(u.time)
                    AND v.endpoint_no = u.endpoint_no AND v.id = u.id
                """,
                row -> new Slot(row.integer("endpoint_no"), row.text("id")),
                doubtful.integers(i -> endpoints[i]),
                doubtful.texts(i -> StoredText.key(verdicts.get(i).getId())),
                doubtful.micros(i -> verdicts.get(i).getTime())));
    }

    /** Nearly always so: the endpoint has spoken since it was last heard. */
    private boolean isSurelyNew(Verdict verdict, int endpoint) {
        Standing before = standingsOf(endpoint).get(StoredText.key(verdict.getValidator()));
        return !verdict.getRejudged() && (before == null || verdict.getTime().isAfter(before.heardAt()));
    }

    private void insertVerdicts() {
        if (!findingLists.isEmpty()) {
            var lists = new Columns<>(findingLists.entrySet());
            sql.update(
                    "INSERT INTO finding_list SELECT * FROM unnest(?::bytea[], ?::json[]) ON CONFLICT DO NOTHING",
                    lists.bytes(Map.Entry::getKey),
                    lists.texts(Map.Entry::getValue));
        }
        var rows = new Columns<>(entries);
        sql.update(
                """
                INSERT INTO verdict (seq, time, policy_version, endpoint_no, rejudged, repeated, id, validator, result,
                                     subject, facts, findings_hash)
                SELECT unnest(?::bigint[]), from_micros(unnest(?::bigint[])), unnest(?::bigint[]),
                    unnest(?::integer[]), unnest(?::boolean[]), unnest(?::boolean[]), unnest(?::text[]),
                    unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), unnest(?::bytea[])
                """,
                rows.numbers(Entry::seq),
                rows.micros(entry -> entry.verdict().getTime()),
                rows.numbers(entry -> entry.verdict().getPolicyVersion()),
                rows.integers(Entry::endpoint),
                rows.flags(entry -> entry.verdict().getRejudged()),
                rows.flags(Entry::repeated),
                rows.texts(entry -> StoredText.key(entry.verdict().getId())),
                rows.texts(Entry::validator),
                rows.texts(entry -> Results.name(entry.verdict().getResult())),
                rows.texts(entry -> StoredText.encode(entry.verdict().getSubject())),
                rows.texts(entry -> StoredJson.write(entry.verdict().getFacts())),
                rows.bytes(entry -> entry.standing().findings()));
    }

    private void promote() {
        var latest = new Columns<>(promoted.values());
        sql.update(
                """
                INSERT INTO latest_verdict (endpoint_no, validator, seq, time, heard_at, evidence_at, result,
                                            findings_hash, failed_rules, statement)
                SELECT endpoint_no, validator, seq, from_micros(time), from_micros(heard), from_micros(evidence),
                    result, findings,
                    CASE WHEN rules IS NULL THEN '{}' ELSE ARRAY(SELECT json_array_elements_text(rules::json)) END,
                    statement
                FROM unnest(?::integer[], ?::text[], ?::bigint[], ?::bigint[], ?::bigint[], ?::bigint[], ?::text[],
                            ?::bytea[], ?::text[], ?::bytea[])
                    AS u (endpoint_no, validator, seq, time, heard, evidence, result, findings, rules, statement)
                ON CONFLICT (endpoint_no, validator) DO UPDATE
                SET seq = excluded.seq, time = excluded.time, heard_at = excluded.heard_at,
                    evidence_at = excluded.evidence_at, result = excluded.result,
                    findings_hash = excluded.findings_hash, failed_rules = excluded.failed_rules,
                    statement = excluded.statement
                """,
                latest.integers(Entry::endpoint),
                latest.texts(Entry::validator),
                latest.numbers(Entry::seq),
                latest.micros(entry -> entry.standing().time()),
                latest.micros(entry -> entry.standing().heardAt()),
                latest.micros(entry -> entry.standing().evidenceAt()),
                latest.texts(entry -> Results.name(entry.standing().result())),
                latest.bytes(entry -> entry.standing().findings()),
                latest.texts(entry ->
                        entry.standing().findings() == null ? null : StoredJson.write(failedRules(entry.verdict()))),
                latest.bytes(entry -> entry.standing().statement()));
    }

    private void updateResults() {
        var endpoints = new Columns<>(resultChanged);
        sql.update(
                "UPDATE endpoint e SET result = u.result FROM unnest(?::integer[], ?::text[]) AS u (no, result)"
                        + " WHERE e.no = u.no",
                endpoints.integers(Integer::intValue),
                endpoints.texts(endpoint -> Results.name(
                        Results.worst(standingsOf(endpoint).values().stream().map(Standing::result)))));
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
            long seq, int endpoint, String validator, Verdict verdict, Standing standing, boolean repeated) {}
}
