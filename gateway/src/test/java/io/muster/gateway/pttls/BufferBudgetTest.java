package io.muster.gateway.pttls;

import static io.muster.gateway.pttls.BufferBudget.ALLOWANCE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BufferBudgetTest {
    private static final int HALF = 100_000;

    private final BufferBudget budget = new BufferBudget(2 * HALF);
    private final List<String> woken = new ArrayList<>();
    private final BufferBudget.Share first = budget.share(() -> woken.add("first"));
    private final BufferBudget.Share second = budget.share(() -> woken.add("second"));
    private final BufferBudget.Share third = budget.share(() -> woken.add("third"));

    @Test
    void allReadUpToTheLimitAndOneBeyondIt() {
        assertThat(first.hold(HALF)).isTrue();
        assertThat(second.hold(HALF)).isTrue();
        assertThat(first.hold(HALF)).isTrue();

        assertThat(second.hold(HALF + 1)).isTrue();
        assertThat(first.hold(HALF)).isFalse();

        second.hold(0);
        assertThat(woken).containsExactly("first");
        assertThat(budget.total()).isEqualTo(HALF);
    }

    @Test
    void theAllowanceIsNeverRefused() {
        first.hold(3 * HALF);
        assertThat(second.hold(ALLOWANCE)).isTrue();
        assertThat(second.hold(ALLOWANCE + 1)).isFalse();
    }

    @Test
    void theTurnPassesToTheLongestWaiting() {
        first.hold(3 * HALF);
        second.hold(2 * HALF);
        third.hold(HALF);

        first.hold(0);

        assertThat(woken).containsExactly("second");
        assertThat(third.hold(HALF)).isFalse();
        assertThat(second.hold(2 * HALF)).isTrue();
    }
}
