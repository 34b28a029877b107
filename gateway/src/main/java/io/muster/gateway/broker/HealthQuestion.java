package io.muster.gateway.broker;

import io.muster.gateway.relay.RequestHeader;
import io.muster.protocol.Bytes;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.Transport;
import io.muster.schemas.internal.WshRequest;
import org.jspecify.annotations.Nullable;

/** A statement for validator-wsh, or the lack of one: only policy knows whether that matters. */
record HealthQuestion(@Nullable Bytes statement) implements Question<WshRequest> {
    @Override
    public Topic<WshRequest> topic() {
        return ServiceTopics.WSH_REQUESTS;
    }

    @Override
    public long size() {
        return statement == null ? 0 : statement.length();
    }

    @Override
    public WshRequest toRequest(String endpoint, RequestHeader header) {
        return WshRequest.newBuilder()
                .setId(header.id())
                .setEndpoint(endpoint)
                .setReceivedAt(header.receivedAt())
                .setRoute(header.route())
                .setTransport(Transport.PT_TLS)
                .setStatement(statement == null ? null : statement.asBuffer())
                .build();
    }
}
