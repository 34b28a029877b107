package io.muster.gateway.pttls;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.muster.protocol.patnc.AssessmentResult;
import java.util.Locale;
import java.util.function.Supplier;

/** The listener's meters. */
final class PtTlsMetrics {
    private static final String PREFIX = "muster.pttls.";

    private final MeterRegistry registry;

    PtTlsMetrics(MeterRegistry registry) {
        this.registry = registry;
        // An alert on the increase of a series misses the first event unless the series starts at zero.
        for (DisconnectCause cause : DisconnectCause.values()) {
            registry.counter(PREFIX + "disconnects", "cause", cause.label());
        }
    }

    void gauge(String name, Supplier<Number> value, String... tags) {
        Gauge.builder(PREFIX + name, value).tags(tags).register(registry);
    }

    void ended(DisconnectCause cause) {
        registry.counter(PREFIX + "disconnects", "cause", cause.label()).increment();
    }

    void assessed(AssessmentResult result) {
        String label = result == AssessmentResult.NONCOMPLIANT_MAJOR ? "NONCOMPLIANT" : result.name();
        registry.counter(PREFIX + "assessments", "result", label.toLowerCase(Locale.ROOT))
                .increment();
    }

    void delayed(String cause) {
        registry.counter(PREFIX + "delays", "cause", cause).increment();
    }
}
