package io.muster.core.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds what lets the compiler refuse a kind of rule that nobody handles. */
class ConditionTest {
    private static final List<Class<?>> KINDS = List.of(Condition.class.getPermittedSubclasses());

    @Test
    void everyVisitorMustHandleEveryKind() {
        List<Class<?>> visited = Arrays.stream(Condition.Visitor.class.getMethods())
                .filter(method -> !method.isDefault())
                .<Class<?>>map(method -> method.getParameterTypes()[0])
                .toList();

        assertThat(visited).containsExactlyInAnyOrderElementsOf(KINDS);
    }

    @Test
    void noKindInheritsAnAnswer() {
        assertThat(Condition.class.getMethods()).isNotEmpty().noneMatch(Method::isDefault);
    }

    @Test
    void everyKindCanBeReadFromAPolicy() throws IOException {
        List<Class<?>> read = PolicyReader.read(PolicyReaderTest.everyKey()).software().stream()
                .<Class<?>>map(rule -> rule.condition().getClass())
                .toList();

        assertThat(read).containsAll(KINDS);
    }
}
