package io.muster.e2e.upgrade;

import io.muster.e2e.harness.Broker;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Keeps new records on some topics unconsumed. The services read committed records only, so none reads past a
 * transaction that is still open. The broker remembers it across a restart.
 */
final class OpenTransaction {
    private OpenTransaction() {}

    static void begin(Broker broker, List<String> topics) throws ExecutionException, InterruptedException {
        KafkaProducer<String, String> producer = producer(broker);
        try {
            producer.initTransactions();
            producer.beginTransaction();
            for (String topic : topics) {
                for (PartitionInfo info : producer.partitionsFor(topic)) {
                    producer.send(new ProducerRecord<>(topic, info.partition(), "never", "committed"))
                            .get();
                }
            }
        } finally {
            // A close that may wait would abort the transaction.
            producer.close(Duration.ZERO);
        }
    }

    /** A new producer aborts what the last one with its ID left open. */
    static void abort(Broker broker) {
        try (KafkaProducer<String, String> producer = producer(broker)) {
            producer.initTransactions();
        }
    }

    private static KafkaProducer<String, String> producer(Broker broker) {
        Map<String, Object> config = Map.of(
                "bootstrap.servers",
                broker.address(),
                "transactional.id",
                "upgrade-check",
                "transaction.timeout.ms",
                (int) Duration.ofMinutes(15).toMillis());
        return new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
    }
}
