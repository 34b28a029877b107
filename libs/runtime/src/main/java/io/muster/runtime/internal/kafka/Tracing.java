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
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.ConsumerRecord;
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
    private static final ThreadLocal<Map<String, Context>> HANDLING = ThreadLocal.withInitial(HashMap::new);

    private static final String HANDED_OVER = "muster.traces-by-key";

    private final boolean enabled;
    private final Tracer tracer;
    private final TextMapPropagator propagator;

    Tracing(OpenTelemetry telemetry, @ConfigProperty(name = "quarkus.otel.sdk.disabled") boolean disabled) {
        enabled = !disabled;
        tracer = telemetry.getTracer("io.muster");
        propagator = telemetry.getPropagators().getTextMapPropagator();
    }

    /** Call before the record is sent. Its span ends with the acknowledgement. */
    @SuppressWarnings("FutureReturnValueIgnored") // The sender hears of a failure itself.
    void sending(ProducerRecord<String, byte[]> record, CompletableFuture<Void> acknowledged) {
        if (!enabled) {
            return;
        }
        Map<String, Context> handling =
                VertxContext.isOnDuplicatedContext() ? ContextLocals.get(HANDED_OVER, Map.of()) : HANDLING.get();
        Context parent = handling.getOrDefault(record.key(), Context.current());
        Span span = span("send", record.topic(), record.key(), parent)
                .setSpanKind(SpanKind.PRODUCER)
                .startSpan();
        propagator.inject(
                parent.with(span),
                record,
                (unused, name, value) -> record.headers().add(name, value.getBytes(StandardCharsets.UTF_8)));
        acknowledged.whenComplete((unused, failure) -> end(span, failure == null));
    }

    /** Runs a batch's handler within one span for each of its records. */
    void processing(String group, List<ConsumerRecord<String, byte[]>> records, Runnable handler) {
        if (!enabled) {
            handler.run();
            return;
        }
        List<Span> spans = new ArrayList<>(records.size());
        for (ConsumerRecord<String, byte[]> record : records) {
            Context parent = propagator.extract(Context.root(), record.headers(), HeaderGetter.INSTANCE);
            Span span = span("process", record.topic(), record.key(), parent)
                    .setSpanKind(SpanKind.CONSUMER)
                    .setAttribute("messaging.consumer.group.name", group)
                    .startSpan();
            spans.add(span);
            HANDLING.get().put(record.key(), parent.with(span));
        }
        boolean handled = false;
        try {
            handler.run();
            handled = true;
        } finally {
            HANDLING.remove();
            for (Span span : spans) {
                end(span, handled);
            }
        }
    }

    /** Within {@link #processing}, for a handler that runs on a Vert.x context and not on this thread. */
    void handOver(io.vertx.core.Context local) {
        if (enabled) {
            local.putLocal(HANDED_OVER, HANDLING.get());
        }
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
