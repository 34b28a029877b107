package io.muster.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MomentTest {
    private static final Clock BERLIN = Clock.fixed(Instant.parse("2026-03-10T12:00:00Z"), ZoneId.of("Europe/Berlin"));

    @ParameterizedTest
    @CsvSource({
        "15m,                       2026-03-10T11:45:00Z",
        "7d ago,                    2026-03-03T12:00:00Z",
        "2026-03-01,                2026-02-28T23:00:00Z",
        "2026-03-01 09:30:05,       2026-03-01T08:30:05Z",
        "2026-03-01t09:30z,         2026-03-01T09:30:00Z",
        "2026-03-01T09:30:00-05:00, 2026-03-01T14:30:00Z"
    })
    void readsAgesLocalTimesAndRfc3339(String typed, Instant expected) {
        assertThat(Moment.parse(typed, BERLIN)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "15", "2026-02-30", "01/03/2026"})
    void refusesWhatItWouldHaveToGuess(String typed) {
        assertThatThrownBy(() -> Moment.parse(typed, BERLIN)).hasMessageContaining("is no time");
    }
}
