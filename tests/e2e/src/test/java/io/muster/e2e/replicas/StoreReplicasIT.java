package io.muster.e2e.replicas;

import static io.muster.e2e.harness.Eventually.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Scratch;
import io.muster.e2e.harness.Service;
import io.muster.embedded.internal.EmbeddedKafka;
import io.muster.embedded.internal.EmbeddedPostgres;
import io.muster.embedded.internal.Loopback;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Two replicas of the store on a broker and a database of their own, compared with what one did alone. */
@Tag("cluster")
class StoreReplicasIT {
    private static final String TOKEN = UUID.randomUUID().toString();
    private static final List<String> GROUPS = List.of("muster.store.reports", "muster.store.verdicts");
    private static final int ROUNDS = 8;

    /** Long enough that the writers mostly wait for the database, and two cores are not the limit. */
    private static final Duration ROUND_TRIP = Duration.ofMillis(80);

    private static final List<AutoCloseable> STARTED = new ArrayList<>();
    private static String broker;
    private static EmbeddedPostgres postgres;
    private static Connection database;
    private static DelayProxy proxy;
    private static Producer<String, byte[]> producer;
    private static Admin admin;
    private static Service first;
    private static Service second;

    private static List<String> answersOfOne;
    private static Rates ratesOfOne;

    /** Stored in a second. */
    private record Rates(double reports, double verdicts) {}

    @BeforeAll
    static void runOneAndThenStartAnother() throws Exception {
        int kafkaPort = Loopback.freePort();
        int postgresPort = Loopback.freePort();
        broker = Loopback.HOST + ":" + kafkaPort;
        started(EmbeddedKafka.start(Scratch.directory("kafka"), kafkaPort));
        postgres = started(EmbeddedPostgres.start(Scratch.directory("postgres"), postgresPort));
        database = started(DriverManager.getConnection(postgres.url(), EmbeddedPostgres.USER, postgres.password()));
        proxy = started(new DelayProxy(postgresPort));
        Map<String, Object> client = Map.of("bootstrap.servers", broker);
        producer = started(new KafkaProducer<>(client, new StringSerializer(), new ByteArraySerializer()));
        admin = started(Admin.create(client));

        first = startReplica();
        awaitPartitionsOn(1);
        Fleet fleet = new Fleet("one");
        store(fleet);
        answersOfOne = answers(fleet);
        ratesOfOne = ratesWithDelay(fleet);
        second = startReplica();
    }

    @AfterAll
    static void stop() throws Exception {
        for (int i = STARTED.size() - 1; i >= 0; i--) {
            STARTED.get(i).close();
        }
    }

    @Test
    void twoStoreWhatOneDoesAndTheFeedHasEachVerdictOnce() {
        awaitPartitionsOn(2);
        Fleet fleet = new Fleet("two");
        String[] cursor = {api().get("/verdicts/feed").json().path("next").asText()};
        List<String> fed = new ArrayList<>();

        fleet.sendReports(producer, 0, ROUNDS);
        for (int round = 0; round < ROUNDS; round++) {
            fleet.sendVerdicts(producer, round, round + 1);
            int sent = (round + 1) * Fleet.SIZE;
            eventually(() -> {
                JsonNode page = api().get("/verdicts/feed?limit=1000&cursor=" + cursor[0])
                        .expect(200)
                        .json();
                page.path("items").forEach(item -> fed.add(item.path("id").asText()));
                cursor[0] = page.path("next").asText();
                assertThat(fed.size()).isEqualTo(sent);
            });
        }
        awaitStored(fleet);

        assertThat(fed).doesNotHaveDuplicates();
        assertThat(answers(fleet)).isEqualTo(answersOfOne);
    }

    @Test
    void twoWriteNearlyTwiceAsFastWhenTheDatabaseIsFar() {
        awaitPartitionsOn(2);
        Fleet fleet = new Fleet("fast");
        store(fleet);

        Rates rates = ratesWithDelay(fleet);

        System.out.println("One replica: " + ratesOfOne + "; two: " + rates);
        assertThat(rates.reports()).isGreaterThan(1.7 * ratesOfOne.reports());
        assertThat(rates.verdicts()).isGreaterThan(1.7 * ratesOfOne.verdicts());
    }

    @Test
    void theOtherTakesOverFromOneThatIsPausedInATransaction() {
        awaitPartitionsOn(2);
        Fleet fleet = new Fleet("paused");
        fleet.sendReports(producer, 0, 1);
        eventually(() -> assertThat(reports(fleet)).isEqualTo(Fleet.SIZE));
        proxy.delay(ROUND_TRIP);
        fleet.sendReports(producer, 1, ROUNDS);
        fleet.sendVerdicts(producer, 0, ROUNDS);
        try {
            long pausedAt = pauseInsideABatch();
            proxy.delay(Duration.ZERO);
            awaitStored(fleet);
            Duration taken = Duration.ofNanos(System.nanoTime() - pausedAt);
            System.out.println("All was stored " + taken + " after the pause");
            assertThat(taken).isLessThan(Duration.ofSeconds(20));
            assertThat(first.process().toString()).contains("stalled while it held locks");
        } finally {
            signal("CONT");
        }

        // The paused replica wakes with its old batches in hand.
        awaitPartitionsOn(2);
        store(new Fleet("later"));
        assertThat(answers(fleet)).isEqualTo(answersOfOne);
    }

    /** Returns when the second replica was stopped. It tries until that catches a writer that holds row locks. */
    private static long pauseInsideABatch() {
        long[] pausedAt = {0};
        eventually(() -> {
            signal("CONT");
            Thread.sleep(ROUND_TRIP.multipliedBy(4).toMillis());
            pausedAt[0] = System.nanoTime();
            signal("STOP");
            Thread.sleep(700);
            assertThat(count("""
                    SELECT count(*) FROM pg_stat_activity JOIN pg_locks USING (pid)
                    WHERE relation = 'endpoint'::regclass AND mode = 'RowShareLock'
                        AND state = 'idle in transaction' AND state_change < now() - interval '600 ms'
                    """)).isPositive();
        });
        return pausedAt[0];
    }

    private static void store(Fleet fleet) {
        fleet.sendReports(producer, 0, ROUNDS);
        fleet.sendVerdicts(producer, 0, ROUNDS);
        awaitStored(fleet);
    }

    private static void awaitStored(Fleet fleet) {
        eventually(() -> assertThat(List.of(reports(fleet), verdicts(fleet))).containsOnly((long) ROUNDS * Fleet.SIZE));
    }

    /** What the API says of a sample of the fleet, and of who has the last version, without the fleet's name. */
    private static List<String> answers(Fleet fleet) {
        List<String> answers = new ArrayList<>();
        for (int i = 0; i < Fleet.SIZE; i += 13) {
            String route = "/endpoints/" + fleet.endpoint(i);
            answers.add(api().get(route).expect(200).json().required("result").asText());
            for (String list : List.of("/software", "/changes", "/verdicts")) {
                answers.add(api().items(route + list).toString());
            }
        }
        for (int version : List.of(ROUNDS - 2, ROUNDS - 1)) {
            api().items("/endpoints?software=app&version=" + version).stream()
                    .map(item -> item.path("id").asText())
                    .filter(id -> id.startsWith(fleet.name() + "-"))
                    .forEach(id -> answers.add(id + " has " + version));
        }
        assertThat(answers).contains(fleet.endpoint(0) + " has " + (ROUNDS - 1));
        return answers.stream()
                .map(answer -> answer.replace(fleet.name() + "-", ""))
                .toList();
    }

    private static Rates ratesWithDelay(Fleet fleet) {
        proxy.delay(ROUND_TRIP);
        try {
            // Enough that a part-filled batch at either end is a small share of the time.
            int rounds = ROUNDS + 40;
            fleet.sendReports(producer, ROUNDS, rounds);
            double reportRate = rate(() -> reports(fleet), rounds * Fleet.SIZE);
            fleet.sendVerdicts(producer, ROUNDS, rounds);
            return new Rates(reportRate, rate(() -> verdicts(fleet), rounds * Fleet.SIZE));
        } finally {
            proxy.delay(Duration.ZERO);
        }
    }

    /** Rows come in batches, so the time runs from one batch's commit to the last one's. */
    private static double rate(LongSupplier stored, long total) {
        long before = stored.getAsLong();
        var waiting = await().pollInterval(Duration.ofMillis(40)).atMost(Duration.ofSeconds(90));
        waiting.until(stored::getAsLong, count -> count > before);
        long start = System.nanoTime();
        // Replicas that began together commit together, and both batches belong to the time before the start.
        long atStart = await().pollDelay(ROUND_TRIP.multipliedBy(3)).until(stored::getAsLong, count -> true);
        waiting.until(stored::getAsLong, count -> count == total);
        return (total - atStart) * 1e9 / (System.nanoTime() - start);
    }

    private static long reports(Fleet fleet) {
        return rows(fleet, "inventory") + rows(fleet, "revision");
    }

    private static long verdicts(Fleet fleet) {
        return rows(fleet, "verdict");
    }

    private static long rows(Fleet fleet, String table) {
        return count(
                "SELECT count(*) FROM %s WHERE endpoint_no = ANY (ARRAY(SELECT no FROM endpoint WHERE id LIKE '%s-%%'))"
                        .formatted(table, fleet.name()));
    }

    private static long count(String query) {
        try (var statement = database.createStatement();
                var rows = statement.executeQuery(query)) {
            rows.next();
            return rows.getLong(1);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void signal(String name) {
        Child.run("sh", "-c", "kill -" + name + " " + second.process().process().pid())
                .succeeded();
    }

    private static void awaitPartitionsOn(int replicas) {
        eventually(() -> assertThat(
                        admin.describeConsumerGroups(GROUPS).all().get().values())
                .allSatisfy(group -> assertThat(group.members())
                        .hasSize(replicas)
                        .allMatch(member ->
                                member.assignment().topicPartitions().size() == Fleet.PARTITIONS / replicas)));
    }

    private static Service startReplica() throws IOException {
        Map<String, String> settings = Map.of(
                "quarkus.datasource.jdbc.url",
                "jdbc:postgresql://" + Loopback.HOST + ":" + proxy.port() + "/postgres",
                "quarkus.datasource.username",
                EmbeddedPostgres.USER,
                "quarkus.datasource.password",
                postgres.password(),
                "muster.admin-token",
                TOKEN,
                // As many verdicts in a transaction as reports, so that a short run has enough batches for a rate.
                "mp.messaging.incoming.store-verdicts.max.poll.records",
                "500",
                "mp.messaging.incoming.store-verdicts.gather.max-records",
                "500");
        return started(Service.start("inventory-store", broker, settings)).awaitReady();
    }

    private static Api api() {
        return new Api(first.url() + "/api/v1").as(TOKEN);
    }

    private static <T extends AutoCloseable> T started(T server) {
        STARTED.add(server);
        return server;
    }
}
