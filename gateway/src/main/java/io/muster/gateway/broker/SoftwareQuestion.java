package io.muster.gateway.broker;

import io.muster.gateway.relay.RequestHeader;
import io.muster.protocol.Bytes;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of the conversation with validator-swima. */
record SoftwareQuestion(
        SwimaTrigger trigger,
        @Nullable Bytes conversation,
        List<PostureMessage> messages,
        @Nullable Prompt prompt) implements Question<SwimaRequest> {
    @Override
    public Topic<SwimaRequest> topic() {
        return ServiceTopics.SWIMA_REQUESTS;
    }

    @Override
    public long size() {
        return messages.stream()
                .flatMap(message -> message.getAttributes().stream())
                .mapToLong(attribute -> attribute.getValue().remaining())
                .sum();
    }

    @Override
    public SwimaRequest toRequest(String endpoint, RequestHeader header) {
        return SwimaRequest.newBuilder()
                .setId(header.id())
                .setEndpoint(endpoint)
                .setReceivedAt(header.receivedAt())
                .setRoute(header.route())
                .setTrigger(trigger)
                .setConversation(conversation == null ? null : conversation.asBuffer())
                .setMessages(messages)
                .setPrompt(prompt)
                .build();
    }
}
