package io.muster.runtime.internal.kafka;

import static io.muster.schemas.internal.ServiceTopics.PROMPTS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.muster.schemas.Parts;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.ServiceTopics;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The channels and their strategies, in a Quarkus application on a real broker. */
@QuarkusTest
@QuarkusTestResource(BrokerResource.class)
class ChannelsTest {
    private static final String GROUP = "shared";

    @Inject
    Receiver receiver;

    @Inject
    TopicProbe probe;

    @Inject
    Publisher publisher;

    @Inject
    KafkaClients clients;

    @Inject
    KafkaClientService channels;

    @Inject
    ConsumerHealth health;

    @Inject
    MeterRegistry metrics;

    @BeforeEach
    void reset() {
        receiver.handler = batch -> {};
        eventually(() -> assertThat(readiness()).isEqualTo("UP"));
        receiver.batches.clear();
    }

    @Test
    void aRecordThatFailsIsHalvedOutAndItsNeighboursKeepTheirOrder() throws Exception {
        List<String> names = names("halved", 40);
        CompletableFuture<Void> release = holdTheHandler(batch -> {
            if (batch.contains(prompt("halved-17"))) {
                throw new IllegalArgumentException("refused");
            }
            if (batch.contains(prompt("halved-30"))) {
                throw new StackOverflowError("too deep");
            }
        });
        long last = write(0, names);
        release.complete(null);

        eventually(() -> assertThat(committed(0)).isEqualTo(last + 1));
        assertThat(receiver.handled())
                .filteredOn(names::contains)
                .containsExactlyElementsOf(names.stream()
                        .filter(name -> !name.equals("halved-17") && !name.equals("halved-30"))
                        .toList());
        assertThat(receiver.batches).anyMatch(batch -> batch.size() >= 8);
        assertThat(probe.deadLetters(GROUP, "halved-17")).singleElement().satisfies(letter -> {
            assertThat(letter.getCause()).isEqualTo("java.lang.IllegalArgumentException: refused");
            assertThat(letter.getOffset()).isEqualTo(last - 22);
        });
        assertThat(probe.deadLetters(GROUP, "halved-30"))
                .singleElement()
                .satisfies(letter -> assertThat(letter.getCause()).contains("too deep"));
    }

    @Test
    void recordsThatCannotBeReadBecomeDeadLetters() throws Exception {
        probe.write(PROMPTS, 0, "noise", "noise".getBytes(UTF_8));
        probe.write(PROMPTS, 0, "empty", null);
        probe.write(PROMPTS, 0, null, encode("keyless"));
        long last = write(0, List.of("readable"));

        eventually(() -> assertThat(committed(0)).isEqualTo(last + 1));
        assertThat(receiver.handled()).containsExactly("readable");
        assertThat(probe.deadLetters(GROUP, "noise").get(0).getCause()).contains("Not a readable Prompt");
        assertThat(probe.deadLetters(GROUP, "empty").get(0).getCause()).contains("has no value");
        assertThat(probe.deadLetters(GROUP, "").get(0).getCause()).contains("has no key");
        assertThat(metrics.counter("muster.dead.letters", "consumer", GROUP).count())
                .isGreaterThanOrEqualTo(3);
    }

    @Test
    void anOutageShowsInReadinessAndLagAndLosesNothing() throws Exception {
        List<String> names = names("outage", 30);
        AtomicInteger attempts = failWithAnOutage();
        long last = write(0, names);

        eventually(() -> {
            assertThat(attempts).hasValueGreaterThan(2);
            assertThat(readiness()).isEqualTo("DOWN");
            assertThat(lag()).isEqualTo(30);
        });
        assertThat(committed(0)).isLessThanOrEqualTo(last - 29);

        receiver.handler = batch -> {};
        eventually(() -> {
            assertThat(committed(0)).isEqualTo(last + 1);
            assertThat(readiness()).isEqualTo("UP");
            assertThat(lag()).isZero();
        });
        assertThat(receiver.handled()).isEqualTo(names);
        assertThat(probe.deadLetters(GROUP, "outage-0")).isEmpty();
    }

    @Test
    void aRebalanceDuringAnOutageLosesNothingAndKeepsTheOrder() throws Exception {
        List<String> names = names("moved", 20);
        AtomicInteger attempts = failWithAnOutage();
        write(0, names.subList(0, 10));
        eventually(() -> assertThat(attempts).hasPositiveValue());
        long last = write(0, names.subList(10, 20));

        rebalance();
        receiver.handler = batch -> {};

        eventually(() -> assertThat(committed(0)).isEqualTo(last + 1));
        assertThat(receiver.handled()).isEqualTo(names);
    }

    @Test
    void aValueInPartsHoldsBackTheOffsetAndSurvivesARebalance() throws Exception {
        byte[] noise = new byte[1_200_000];
        new Random(1).nextBytes(noise);
        String large = Base64.getEncoder().encodeToString(noise);
        List<byte[]> parts = Parts.split(encode(large));
        assertThat(parts).hasSize(2);

        long first = probe.write(PROMPTS, 0, "large", parts.get(0));
        write(0, List.of("between"));
        eventually(() -> assertThat(receiver.handled()).containsExactly("between"));
        rebalance();
        assertThat(committed(0)).isEqualTo(first);

        long last = probe.write(PROMPTS, 0, "large", parts.get(1));
        eventually(() -> assertThat(committed(0)).isEqualTo(last + 1));
        assertThat(receiver.handled().stream().filter(large::equals).count()).isEqualTo(1);
    }

    @Test
    void valuesThatInflateAreNotAllInOneBatch() {
        CompletableFuture<Void> release = holdTheHandler(batch -> {});
        Prompt large = prompt("x".repeat(6 << 20));
        Publisher.await(IntStream.range(0, 7)
                .mapToObj(unused -> publisher.sendTo(PROMPTS, 0, "inflating", large))
                .toList());
        release.complete(null);

        eventually(() -> assertThat(receiver.handled().size()).isEqualTo(8));
        assertThat(receiver.batches.stream().map(List::size)).allMatch(size -> size <= 3);
    }

    @Test
    void aChannelOutsideAnyGroupReadsEveryPartitionAndCommitsNothing() throws Exception {
        write(0, List.of("elsewhere"));
        write(1, List.of("here"));

        eventually(() -> assertThat(receiver.handled()).contains("elsewhere", "here"));
        eventually(() -> assertThat(receiver.broadcast).contains("elsewhere", "here"));
        assertThat(probe.committed("tail-" + PROMPTS, PROMPTS, 1)).isNegative();
        assertThat(channels.getConsumer("broadcast").configuration().get("group.id"))
                .isEqualTo("tail-muster.prompts");
    }

    @Test
    void whatAHandlerPublishesContinuesTheTraceOfItsKey() {
        receiver.handler = batch -> batch.forEach(
                prompt -> Publisher.await(publisher.sendEncoded(ServiceTopics.REPLIES.name(), "traced", new byte[1])));
        Publisher.await(publisher.sendTo(PROMPTS, 0, "traced", prompt("traced")));

        eventually(() -> assertThat(receiver.handled()).containsExactly("traced"));
        assertThat(traceOf(ServiceTopics.REPLIES)).isEqualTo(traceOf(PROMPTS));
    }

    @Test
    void aHandlersRecordsArePublishedInOrderAndOneThatIsTooLargeFailsAlone() {
        List<String> names = names("ordered", 2000);
        receiver.handler = batch -> {
            if (batch.contains(prompt("trigger"))) {
                Publisher.await(names.stream()
                        .map(name -> publisher.sendTo(PROMPTS, 0, "ordered", prompt(name)))
                        .toList());
            }
        };
        assertThatThrownBy(() -> Publisher.await(publisher.sendEncoded(PROMPTS.name(), "huge", new byte[2 << 20])))
                .isInstanceOf(RecordTooLargeException.class);
        Publisher.await(publisher.sendTo(PROMPTS, 0, "trigger", prompt("trigger")));

        eventually(() -> assertThat(receiver.handled()).hasSize(2001));
        assertThat(receiver.handled().subList(1, 2001)).isEqualTo(names);
    }

    @Test
    void anOperatorCannotWeakenDelivery() {
        assertThat(channels.getConsumer(GROUP).configuration().get("isolation.level"))
                .isEqualTo("read_committed");
        assertThat(channels.getProducer(Publisher.CHANNEL).configuration().get("acks"))
                .isEqualTo("all");
    }

    /** Keeps the handler busy until the result is completed, so that what is written meanwhile gathers. */
    private CompletableFuture<Void> holdTheHandler(java.util.function.Consumer<List<Prompt>> afterwards) {
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> release = new CompletableFuture<>();
        receiver.handler = batch -> {
            held.complete(null);
            release.join();
            afterwards.accept(batch);
        };
        Publisher.await(publisher.sendTo(PROMPTS, 0, "hold", prompt("hold")));
        eventually(() -> assertThat(held).isDone());
        return release;
    }

    private AtomicInteger failWithAnOutage() {
        AtomicInteger attempts = new AtomicInteger();
        receiver.handler = batch -> {
            attempts.incrementAndGet();
            throw new UnavailableException("The database is down");
        };
        return attempts;
    }

    /** Another member joins and leaves, so the channel gives up its partitions and reads from what it committed. */
    private void rebalance() {
        try (Consumer<String, byte[]> other = clients.consumer(Map.of("group.id", GROUP))) {
            other.subscribe(List.of(PROMPTS.name()));
            eventually(() -> {
                other.poll(Duration.ofMillis(50));
                assertThat(other.assignment()).isNotEmpty();
            });
        }
        eventually(() -> assertThat(
                        channels.getConsumer(GROUP).getAssignments().await().indefinitely())
                .hasSize(2));
    }

    private String traceOf(Topic<?> topic) {
        return probe.read(topic).stream()
                .filter(record -> "traced".equals(record.key()))
                .map(record ->
                        new String(record.headers().lastHeader("traceparent").value(), UTF_8).split("-")[1])
                .findFirst()
                .orElseThrow();
    }

    private long write(int partition, List<String> names) throws Exception {
        long last = -1;
        for (String name : names) {
            last = probe.write(PROMPTS, partition, name, encode(name));
        }
        return last;
    }

    private long committed(int partition) throws Exception {
        return probe.committed(GROUP, PROMPTS, partition);
    }

    private String readiness() {
        return health.ready().call().getStatus().name();
    }

    private double lag() {
        return metrics.get("muster.consumer.lag").tag("consumer", GROUP).gauge().value();
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> prefix + "-" + number)
                .toList();
    }

    private static Prompt prompt(String name) {
        return new Prompt(name, PromptKind.REASSESS, List.of());
    }

    private static byte[] encode(String name) {
        return PROMPTS.codec().encode(prompt(name));
    }

    private static void eventually(ThrowingRunnable assertion) {
        Awaitility.await().pollInSameThread().atMost(Duration.ofSeconds(30)).untilAsserted(assertion);
    }
}
