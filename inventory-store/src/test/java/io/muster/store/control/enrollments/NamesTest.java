package io.muster.store.control.enrollments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
    @ParameterizedTest
    @ValueSource(strings = {"web-1", "Web-1.example.org", "B\u00FCro 3", "soh", "a;b?c#d%e"})
    void aPrintableNameIsTakenAsItIs(String name) {
        assertThat(Names.checked(name)).isEqualTo(name);
    }

    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {"soh:pc", "SoH:pc", " a", "a\u00A0", "a\nb", "a\0", "a\u202Eb", "\uD800", "a/b", ".", ".."})
    void aNameThatCouldPassForAnotherIsRefused(String name) {
        assertThatThrownBy(() -> Names.checked(name)).hasMessageStartingWith("endpoint: ");
    }

    @Test
    void theLimitCountsBytes() {
        assertThat(Names.checked("\u20AC".repeat(85))).hasSize(85);
        assertThatThrownBy(() -> Names.checked("\u20AC".repeat(85) + "a")).hasMessageContaining("255 bytes");
    }
}
