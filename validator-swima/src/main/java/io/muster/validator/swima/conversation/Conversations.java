package io.muster.validator.swima.conversation;

import io.muster.protocol.Bytes;
import io.muster.schemas.Codec;
import io.muster.schemas.internal.Conversation;
import io.muster.schemas.internal.SwimaRequest;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.common.errors.SerializationException;

/** The conversation's state as it rides in requests and replies. */
final class Conversations {
    private static final Codec<Conversation> CODEC = Codec.of(Conversation.class);

    private Conversations() {}

    /** State that cannot be read is as good as none: the collector can tell it all again. */
    static Conversation of(SwimaRequest request) {
        return request.getConversation()
                .flatMap(Conversations::decode)
                .orElseGet(() -> Conversation.newBuilder()
                        .setReportedAt(request.getReceivedAt())
                        .setBasis(Instant.EPOCH)
                        .build());
    }

    static ByteBuffer encode(Conversation conversation) {
        return ByteBuffer.wrap(CODEC.encode(conversation));
    }

    private static Optional<Conversation> decode(ByteBuffer state) {
        try {
            return Optional.of(CODEC.decode(Bytes.copyOf(state).toArray()));
        } catch (SerializationException unreadable) {
            return Optional.empty();
        }
    }
}
