package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.schemas.Finding;
import io.muster.schemas.internal.PromptKind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmptyInventoryTest {
    private final Site site = new Site();
    private final Machine machine = new Machine();

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void aFirstInventoryThatIsEmptyIsDoubtAndNoBaseline(Dialect dialect) {
        machine.dialect = dialect;
        site.judge = Site.LENIENT;

        assertInDoubt(Connection.assessed(site, machine));
        assertThat(site.reports).isEmpty();

        assertThat(Connection.assessed(site, machine.install("bash", 5)).result())
                .isEqualTo(COMPLIANT);
    }

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void eventsThatDeleteEveryRecordEraseNothing(Dialect dialect) {
        machine.dialect = dialect;
        Connection connection =
                Connection.assessed(site, machine.install("bash", 5).install("curl", 8));

        machine.remove("bash").remove("curl");
        assertInDoubt(connection.push().finish());
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 8");
        assertThat(site.history).isEmpty();

        machine.install("bash", 5);
        assertThat(connection.push().finish().result()).isEqualTo(COMPLIANT);
        assertThat(site.storedSoftware()).containsExactly("bash 5");
    }

    /** The collector's event log still works, and says that nothing has changed. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onlyASnapshotLiftsTheDoubt(boolean onAnotherReplica) {
        Connection connection = Connection.assessed(site, machine.install("bash", 5));
        assertInDoubt(answerEmpty(connection.prompt(PromptKind.INVENTORY)));
        if (onAnotherReplica) {
            site.swapValidator();
        }

        assertThat(site.handle(site.requestToJudgeAgain()).verdict()).isNull();

        Connection next = Connection.open(site, machine);
        assertThat(next.lastAsked().asksForEvents()).isFalse();
        assertThat(next.finish().result()).isEqualTo(COMPLIANT);
        assertThat(site.history).isEmpty();
    }

    @Test
    void anEmptyAnswerAboutKnownSoftwareIsCheckedAgainstTheWholeInventory() {
        Connection connection =
                Connection.assessed(site, machine.install("bash", 5).install("curl", 8));

        answerEmpty(connection.prompt(PromptKind.INVENTORY, Machine.id("curl")));
        assertThat(connection.lastAsked().targets()).isEmpty();

        assertInDoubt(answerEmpty(connection));
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 8");
    }

    @Test
    void softwareThatIsReallyGoneIsDeletedOnceTheWholeInventorySaysSo() {
        Connection connection =
                Connection.assessed(site, machine.install("bash", 5).install("curl", 8));
        answerEmpty(connection.prompt(PromptKind.INVENTORY, Machine.id("curl")));

        machine.remove("curl");

        assertThat(connection.finish().result()).isEqualTo(COMPLIANT);
        assertThat(site.storedSoftware()).containsExactly("bash 5");
    }

    private Connection answerEmpty(Connection connection) {
        long id = connection.lastAsked().requestId();
        return connection.answer(
                new InventoryResponse(false, false, id, machine.epoch(), machine.lastEid(), List.of()));
    }

    private void assertInDoubt(Connection connection) {
        assertThat(connection.result()).isEqualTo(UNKNOWN);
        assertThat(site.currentVerdict().getFindings()).map(Finding::getRule).containsExactly("empty-inventory");
    }
}
