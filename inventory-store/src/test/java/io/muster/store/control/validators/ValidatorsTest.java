package io.muster.store.control.validators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ValidatorsTest {
    @Test
    void theApisDescriptionNamesEachValidator() {
        assertThat(Pattern.compile("`(\\w+)`")
                        .matcher(Validators.NAMES_IN_WORDS)
                        .results()
                        .map(name -> name.group(1)))
                .containsExactlyElementsOf(Validators.names());
    }
}
