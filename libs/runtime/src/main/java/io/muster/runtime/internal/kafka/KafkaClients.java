package io.muster.runtime.internal.kafka;

import io.muster.schemas.Topic;
import io.muster.schemas.internal.TopicLayout;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jpountz.util.Native;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jboss.logging.Logger;

/** Configures every Kafka client from the {@code kafka.*} settings. Muster's topics exist once it is constructed. */
@Singleton
public final class KafkaClients {
    private static final Logger LOG = Logger.getLogger(KafkaClients.class);

    /** The channel attribute that assigns partitions, in place of joining a group. */
    static final String ASSIGN_SEEK = "assign-seek";

    private final Map<String, Object> common;
    private final KafkaSettings settings;
    private final Admin admin;
    private final Map<String, Integer> partitions = new HashMap<>();

    public KafkaClients(@Identifier("default-kafka-broker") Map<String, Object> common, KafkaSettings settings) {
        this.common = Map.copyOf(common);
        this.settings = settings;
        useNativeLz4();
        admin = Admin.create(config(AdminClientConfig.configNames(), Map.of(), Map.of()));
        try {
            createMissingTopics();
        } catch (ExecutionException e) {
            close();
            throw new IllegalStateException(
                    "Cannot set up Muster's topics on " + common.get("bootstrap.servers") + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            close();
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while setting up topics", e);
        }
    }

    /** Shared: do not close it. */
    public Admin admin() {
        return admin;
    }

    /** How many partitions one of Muster's own topics had at start. */
    public int partitions(Topic<?> topic) {
        Integer count = partitions.get(topic.name());
        if (count == null) {
            throw new IllegalArgumentException(topic + " is not in TopicLayout");
        }
        return count;
    }

    /** A topic to create with the configured partitions and replication. */
    public NewTopic newTopic(TopicLayout layout) {
        int count = layout.partitioned() ? settings.partitions() : 1;
        return new NewTopic(layout.name(), Optional.of(count), settings.replicationFactor()).configs(layout.config());
    }

    /**
     * The settings of a channel that reads what is published to a topic from now on, outside any group. Produce
     * them as a bean with the channel's name as its {@link Identifier}.
     */
    public Map<String, Object> fromNowOn(Topic<?> topic) {
        Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
        IntStream.range(0, partitions(topic))
                .forEach(number -> latest.put(new TopicPartition(topic.name(), number), OffsetSpec.latest()));
        String positions =
                admin.listOffsets(latest).all().toCompletionStage().toCompletableFuture().join().entrySet().stream()
                        .map(end ->
                                end.getKey().partition() + ":" + end.getValue().offset())
                        .collect(Collectors.joining(","));
        // SmallRye wants a group's name, though it never joins. It names the consumer in dead letters.
        return Map.of(ASSIGN_SEEK, positions, ConsumerConfig.GROUP_ID_CONFIG, "tail-" + topic.name());
    }

    /** For a reader that needs what a channel lacks, such as changing its partitions. The caller closes it. */
    public Consumer<String, byte[]> consumer(Map<String, Object> overrides) {
        return new KafkaConsumer<>(consumerConfig(overrides));
    }

    /** A consumer sees committed records only, and commits nothing by itself. SmallRye expects text in these maps. */
    Map<String, Object> consumerConfig(Map<String, Object> overrides) {
        Map<String, Object> defaults = Map.of(
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000,
                ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1_000,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20);
        Map<String, Object> fixed = new HashMap<>(overrides);
        fixed.putIfAbsent(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        fixed.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
        fixed.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
        fixed.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        fixed.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, StringDeserializer.class.getName());
        fixed.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class.getName());
        return config(ConsumerConfig.configNames(), defaults, fixed);
    }

    Map<String, Object> producerConfig() {
        Map<String, Object> defaults = Map.of(
                // A request and its reply would each pay the default of 5 ms.
                ProducerConfig.LINGER_MS_CONFIG,
                0,
                // Records gather while one request is under way, so batches grow with the load and never wait.
                ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
                1,
                ProducerConfig.BATCH_SIZE_CONFIG,
                64 << 10,
                ProducerConfig.COMPRESSION_TYPE_CONFIG,
                "lz4",
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                10_000,
                // Forgetting a quiet topic's metadata would make the next send block.
                ProducerConfig.METADATA_MAX_IDLE_CONFIG,
                Duration.ofDays(365).toMillis());
        Map<String, Object> fixed = Map.of(
                ProducerConfig.ACKS_CONFIG,
                "all",
                ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
                "true",
                ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG,
                StringSerializer.class.getName(),
                ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG,
                ByteArraySerializer.class.getName());
        return config(ProducerConfig.configNames(), defaults, fixed);
    }

    @PreDestroy
    public void close() {
        admin.close(Duration.ofSeconds(1));
    }

    /** The operator's settings may tune the defaults, but not what the delivery promises rest on. */
    private Map<String, Object> config(Set<String> known, Map<String, Object> defaults, Map<String, Object> fixed) {
        Map<String, Object> config = new HashMap<>(defaults);
        config.put("enable.metrics.push", false);
        config.put("metric.reporters", "");
        config.putAll(common);
        config.keySet().retainAll(known);
        // Quarkus names a group after the application, which a consumer that follows a topic has no right to.
        config.remove(ConsumerConfig.GROUP_ID_CONFIG);
        config.putAll(fixed);
        return config;
    }

    /** The library looks for its native code by itself only on the system class path, which Quarkus does not use. */
    private static void useNativeLz4() {
        try {
            Native.load();
        } catch (LinkageError | UnsupportedOperationException e) {
            LOG.infof("Compressing in Java, which is slower: cause=%s", e);
        }
    }

    private void createMissingTopics() throws ExecutionException, InterruptedException {
        Set<String> existing = admin.listTopics().names().get();
        List<String> names = TopicLayout.all().stream().map(TopicLayout::name).toList();
        List<NewTopic> missing = TopicLayout.all().stream()
                .filter(layout -> !existing.contains(layout.name()))
                .map(this::newTopic)
                .toList();
        if (!missing.isEmpty() && settings.createTopics()) {
            for (KafkaFuture<Void> created :
                    admin.createTopics(missing).values().values()) {
                try {
                    created.get();
                } catch (ExecutionException e) {
                    // Services that start together race to create them.
                    if (!(e.getCause() instanceof TopicExistsException)) {
                        throw e;
                    }
                }
            }
        }
        // A new topic takes a moment to reach every broker's metadata.
        for (int attempt = 1; partitions.isEmpty(); attempt++) {
            try {
                admin.describeTopics(names)
                        .allTopicNames()
                        .get()
                        .forEach((name, topic) ->
                                partitions.put(name, topic.partitions().size()));
            } catch (ExecutionException e) {
                if (attempt == 50 || !settings.createTopics()) {
                    throw new ExecutionException(
                            "missing or unreadable: "
                                    + missing.stream().map(NewTopic::name).toList(),
                            e);
                }
                Thread.sleep(200);
            }
        }
    }
}
