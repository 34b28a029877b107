package io.muster.runtime.internal.kafka;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanBuilder;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.context.propagation.TextMapPropagator;
import io.smallrye.common.vertx.ContextLocals;
import io.smallrye.common.vertx.VertxContext;
import io.smallrye.reactive.messaging.kafka.IncomingKafkaRecord;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/**
 * Carries OpenTelemetry traces across topics. Handlers take batches, so no one trace is current while they run. But
 * every topic is keyed by endpoint: what a handler publishes under a key continues the trace that came in under it.
 */
@Singleton
final class Tracing {
    private static final String TRACES_BY_KEY = "muster.traces-by-key";

    private final boolean enabled;
    private final Tracer tracer;
    private final TextMapPropagator propagator;

    Tracing(OpenTelemetry telemetry, @ConfigProperty(name = "quarkus.otel.sdk.disabled") boolean disabled) {
        enabled = !disabled;
        tracer = telemetry.getTracer("io.muster");
        propagator = telemetry.getPropagators().getTextMapPropagator();
    }

    /** The record's span ends with the broker's acknowledgement. */
    CompletableFuture<Void> sending(ProducerRecord<String, byte[]> record, Supplier<CompletableFuture<Void>> send) {
        if (!enabled) {
            return send.get();
        }
        Map<String, Context> handling =
                VertxContext.isOnDuplicatedContext() ? ContextLocals.get(TRACES_BY_KEY, Map.of()) : Map.of();
        Context parent = handling.getOrDefault(record.key(), Context.current());
        Span span = span("send", record.topic(), record.key(), parent)
                .setSpanKind(SpanKind.PRODUCER)
                .startSpan();
        propagator.inject(
                parent.with(span),
                record,
                (unused, name, value) -> record.headers().add(name, value.getBytes(StandardCharsets.UTF_8)));
        return send.get().whenComplete((unused, failure) -> end(span, failure == null));
    }

    /** Keeps a span open for each record until the batch is handled. Its handler runs on the given Vert.x context. */
    @SuppressWarnings("FutureReturnValueIgnored") // The caller hears of a failure itself.
    void processing(
            String group,
            List<IncomingKafkaRecord<String, byte[]>> records,
            io.vertx.core.Context local,
            CompletableFuture<Void> handled) {
        if (!enabled) {
            return;
        }
        List<Span> spans = new ArrayList<>(records.size());
        Map<String, Context> handling = new HashMap<>();
        for (IncomingKafkaRecord<String, byte[]> record : records) {
            Context parent = propagator.extract(Context.root(), record.getHeaders(), HeaderGetter.INSTANCE);
            Span span = span("process", record.getTopic(), record.getKey(), parent)
                    .setSpanKind(SpanKind.CONSUMER)
                    .setAttribute("messaging.consumer.group.name", group)
                    .startSpan();
            spans.add(span);
            handling.put(record.getKey(), parent.with(span));
        }
        local.putLocal(TRACES_BY_KEY, handling);
        handled.whenComplete((unused, failure) -> spans.forEach(span -> end(span, failure == null)));
    }

    private SpanBuilder span(String operation, String topic, String key, Context parent) {
        return tracer.spanBuilder(operation + " " + topic)
                .setParent(parent)
                .setAttribute("messaging.system", "kafka")
                .setAttribute("messaging.operation.name", operation)
                .setAttribute("messaging.destination.name", topic)
                .setAttribute("messaging.kafka.message.key", key);
    }

    private static void end(Span span, boolean succeeded) {
        span.setStatus(succeeded ? StatusCode.UNSET : StatusCode.ERROR).end();
    }

    private enum HeaderGetter implements TextMapGetter<Headers> {
        INSTANCE;

        @Override
        public Iterable<String> keys(Headers headers) {
            return Arrays.stream(headers.toArray()).map(Header::key).toList();
        }

        @Override
        public @Nullable String get(@Nullable Headers headers, String name) {
            Header header = headers == null ? null : headers.lastHeader(name);
            return header == null || header.value() == null ? null : new String(header.value(), StandardCharsets.UTF_8);
        }
    }
}
