package io.muster.runtime.internal.kafka;

import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.ServiceTopics;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** The test application: one channel in a group and one outside, both on the prompts. */
@Singleton
class Receiver {
    /** The batches that the handler returned from. */
    final List<List<Prompt>> batches = new CopyOnWriteArrayList<>();

    final List<String> broadcast = new CopyOnWriteArrayList<>();
    volatile Consumer<List<Prompt>> handler = batch -> {};

    @Produces
    @Singleton
    @Identifier("broadcast")
    static Map<String, Object> broadcastSettings(KafkaClients clients) {
        return clients.fromNowOn(ServiceTopics.PROMPTS);
    }

    @Incoming("shared")
    @Blocking(Channels.WORKERS)
    void shared(List<Prompt> batch) {
        handler.accept(batch);
        batches.add(batch);
    }

    @Incoming("broadcast")
    @Blocking(Channels.WORKERS)
    void broadcast(List<Prompt> batch) {
        batch.forEach(prompt -> broadcast.add(prompt.getEndpoint()));
    }

    List<String> handled() {
        return batches.stream().flatMap(List::stream).map(Prompt::getEndpoint).toList();
    }
}
