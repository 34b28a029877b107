package io.muster.runtime.internal.kafka;

import io.smallrye.reactive.messaging.ClientCustomizer;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.eclipse.microprofile.config.Config;

/** Gives the channels' clients the settings of {@link KafkaClients}, which has created the topics by then. */
@Singleton
final class ChannelClientCustomizer implements ClientCustomizer<Map<String, Object>> {
    private final KafkaClients clients;
    private final KafkaSettings settings;

    ChannelClientCustomizer(KafkaClients clients, KafkaSettings settings) {
        this.clients = clients;
        this.settings = settings;
    }

    @Override
    public Map<String, Object> customize(String channel, Config config, Map<String, Object> proposed) {
        Map<String, Object> client = channel.equals(Publisher.CHANNEL) ? clients.producerConfig() : consumer(config);
        client.put(ConsumerConfig.CLIENT_ID_CONFIG, proposed.get(ConsumerConfig.CLIENT_ID_CONFIG));
        return client;
    }

    /** Reads the settings as text. SmallRye's proposal has turned a password such as 007 into the number 7. */
    private Map<String, Object> consumer(Config channel) {
        Map<String, Object> own = new HashMap<>();
        for (String name : ConsumerConfig.configNames()) {
            channel.getOptionalValue(name, String.class).ifPresent(value -> own.put(name, value));
        }
        if (channel.getOptionalValue(KafkaClients.ASSIGN_SEEK, String.class).isEmpty()) {
            settings.instanceId().ifPresent(id -> own.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, id));
        }
        return clients.consumerConfig(own);
    }
}
