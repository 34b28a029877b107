package io.muster.bench.load;

import io.muster.bench.site.Logs;
import io.muster.bench.site.Server;
import io.muster.bench.site.Site;
import io.muster.bench.site.Workspace;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** The floor for a reply through Kafka: a record goes to another process, which sends it straight back. */
@SuppressWarnings("FutureReturnValueIgnored") // A record that is lost shows as a request that never ends.
public final class KafkaEcho implements AutoCloseable {
    private static final String REQUESTS = "echo.requests";
    private static final String REPLIES = "echo.replies";
    /** As large as a request with an SoH. */
    private static final byte[] VALUE = new byte[500];

    private final Map<String, CompletableFuture<byte[]>> pending = new ConcurrentHashMap<>();
    private final AtomicLong next = new AtomicLong();
    private final Server responder;
    private final KafkaProducer<String, byte[]> producer;
    private final TopicReader replies;

    public KafkaEcho(Workspace workspace, Site site) throws Exception {
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", site.kafka()))) {
            admin.createTopics(List.of(new NewTopic(REQUESTS, 1, (short) 1), new NewTopic(REPLIES, 1, (short) 1)))
                    .all()
                    .get();
        }
        List<String> command = workspace.main(site.home(), "echo", KafkaEcho.class, List.of(site.kafka()));
        responder = new Server("echo", site.home(), command, Map.of()).start();
        producer = producer(site.kafka());
        replies = new TopicReader(
                site.kafka(),
                REPLIES,
                record -> Objects.requireNonNull(pending.remove(record.key())).complete(record.value()));
    }

    /** The responder. Takes the broker's address. */
    public static void main(String[] arguments) throws InterruptedException {
        Logs.warningsOnly();
        KafkaProducer<String, byte[]> producer = producer(arguments[0]);
        try (TopicReader unused = new TopicReader(
                arguments[0],
                REQUESTS,
                record -> producer.send(new ProducerRecord<>(REPLIES, record.key(), record.value())))) {
            new CountDownLatch(1).await();
        }
    }

    public CompletableFuture<byte[]> ask() {
        String key = Long.toString(next.getAndIncrement());
        CompletableFuture<byte[]> reply = new CompletableFuture<>();
        pending.put(key, reply);
        producer.send(new ProducerRecord<>(REQUESTS, key, VALUE));
        return reply;
    }

    @Override
    public void close() {
        replies.close();
        producer.close();
        responder.close();
    }

    private static KafkaProducer<String, byte[]> producer(String kafka) {
        return new KafkaProducer<>(
                Map.of("bootstrap.servers", kafka, "acks", "all", "linger.ms", 0),
                new StringSerializer(),
                new ByteArraySerializer());
    }
}
