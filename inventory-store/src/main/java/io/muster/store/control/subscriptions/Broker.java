package io.muster.store.control.subscriptions;

import io.muster.runtime.internal.http.Problem;
import io.muster.runtime.internal.kafka.KafkaClients;
import io.muster.runtime.internal.kafka.KafkaSettings;
import io.muster.runtime.internal.kafka.UnavailableException;
import io.muster.schemas.internal.Subscription;
import io.muster.schemas.internal.TopicLayout;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicCollection;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicIdException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates and deletes subscribers' topics, where Muster may. Every call blocks. */
@Singleton
final class Broker {
    static final int TIMEOUT_MILLIS = 10_000;

    private final KafkaClients kafka;
    private final boolean managesTopics;

    Broker(KafkaClients kafka, KafkaSettings settings) {
        this.kafka = kafka;
        this.managesTopics = settings.createTopics();
    }

    /** Sees to it that the subscription has a topic that suits it, or answers 409. */
    void provideTopic(Subscription subscription) {
        String topic = subscription.getTopic();
        if (managesTopics && create(topic)) {
            return;
        }
        TopicDescription found;
        try {
            found = await(kafka.admin().describeTopics(List.of(topic)).allTopicNames())
                    .get(topic);
        } catch (UnavailableException e) {
            if (managesTopics || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                throw e;
            }
            throw Problem.conflict(
                    "Muster may not create topics here. Declare " + topic + " with one partition first.");
        }
        if (subscription.getWebhookUrl().isPresent()
                && found != null
                && found.partitions().size() != 1) {
            throw Problem.conflict("The topic " + topic + " exists with several partitions; a webhook's has one.");
        }
    }

    /** Empty if there is no such topic, or if Muster may not delete topics. */
    Optional<Uuid> managedTopicId(String topic) {
        if (!managesTopics) {
            return Optional.empty();
        }
        try {
            return await(kafka.admin().describeTopics(List.of(topic)).allTopicNames()).values().stream()
                    .map(TopicDescription::topicId)
                    .findFirst();
        } catch (UnavailableException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    void deleteTopic(Uuid id) {
        try {
            await(kafka.admin()
                    .deleteTopics(TopicCollection.ofTopicIds(List.of(id)))
                    .all());
        } catch (UnavailableException e) {
            if (!(e.getCause() instanceof UnknownTopicIdException)) {
                throw e;
            }
        }
    }

    Set<String> topics() {
        return await(kafka.admin().listTopics().names());
    }

    /** The cause of the {@link UnavailableException} is the broker's own error. */
    static <T> T await(KafkaFuture<T> answer) {
        try {
            return answer.get(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw new UnavailableException("Kafka failed: " + e.getMessage(), e.getCause() == null ? e : e.getCause());
        } catch (TimeoutException e) {
            throw new UnavailableException("Kafka did not answer within " + TIMEOUT_MILLIS + " ms", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("Interrupted while waiting for Kafka", e);
        }
    }

    /** False if it exists. */
    private boolean create(String topic) {
        try {
            await(kafka.admin()
                    .createTopics(List.of(kafka.newTopic(TopicLayout.subscriber(topic))))
                    .all());
            return true;
        } catch (UnavailableException e) {
            if (e.getCause() instanceof TopicExistsException) {
                return false;
            }
            if (e.getCause() instanceof ApiException refusal && !(refusal instanceof RetriableException)) {
                throw Problem.conflict("The broker refused to create " + topic + ": " + refusal.getMessage());
            }
            throw e;
        }
    }
}
