package io.muster.store.support.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.runtime.internal.http.Problem;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParametersTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-01T09:30:00Z",
                "2026-03-01t09:30:00z",
                "2026-03-01 09:30:00Z",
                "2026-03-01T10:30:00+01:00",
                "2026-03-01T10:30:00 01:00",
                "2026-03-01T04:30:00.0000009-05:00"
            })
    void aTimeIsReadAsPeopleWriteIt(String text) {
        assertThat(Parameters.time("at", text)).isEqualTo(Instant.parse("2026-03-01T09:30:00Z"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"2026-03-01", "2026-03-01T09:30:00", "2026-02-30T00:00:00Z", "+999999-01-01T00:00:00Z", "now"})
    void aTimeThatWouldBeAGuessIsRefused(String text) {
        assertThatThrownBy(() -> Parameters.time("at", text))
                .isInstanceOf(Problem.class)
                .hasMessageStartingWith("at: must be an RFC 3339 time");
    }
}
