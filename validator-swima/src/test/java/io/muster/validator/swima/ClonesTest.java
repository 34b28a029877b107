package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.NONCOMPLIANT;
import static io.muster.schemas.Result.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.schemas.Finding;
import io.muster.schemas.ReportKind;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.InventoryHeader;
import io.muster.schemas.internal.PromptKind;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClonesTest {
    private final Site site = new Site();
    private final Machine original = new Machine().install("bash", 5);
    private final Machine twin = new Machine().install("telnetd", 1);

    @Test
    void aReinstalledMachineIsNoClone() {
        Connection.assessed(site, original);
        twin.newEpoch().deviceId = "device-2";

        assertThat(Connection.assessed(site, twin).result()).isEqualTo(NONCOMPLIANT);
        assertThat(isFlagged()).isFalse();
    }

    @Test
    void aMachineThatComesBackIsFlaggedAndEachIsJudgedOnItsOwnSoftware() {
        twin.deviceId = "device-2";

        assertThat(Stream.of(original, twin, original)
                        .map(machine -> Connection.assessed(site, machine).result()))
                .containsExactly(COMPLIANT, NONCOMPLIANT, COMPLIANT);
        assertThat(isFlagged()).isTrue();
        assertThat(site.currentVerdict().getFindings())
                .extracting(Finding::getRule, Finding::getEnforced)
                .containsExactly(tuple("cloned-endpoint", false));
    }

    @Test
    void twinsWithOneDeviceIdAndEpochAreToldApartByTheirConnections() {
        Connection first = Connection.assessed(site, original);
        Connection second = Connection.assessed(site, twin);

        original.install("zsh", 5);
        assertThat(first.push().finish().result()).isEqualTo(COMPLIANT);
        twin.install("vim", 9);
        assertThat(second.push().finish().result()).isEqualTo(NONCOMPLIANT);

        assertThat(isFlagged()).isTrue();
        assertThat(site.storedSoftware()).isEqualTo(twin.software());
    }

    @Test
    void clonesCannotDriveEndlessResyncsAndTheFlagClearsWithOneLeft() {
        twin.deviceId = "device-2";
        for (int round = 0; round < 50; round++) {
            Connection.assessed(site, twin);
            Connection.assessed(site, original);
        }

        assertThat(site.reports)
                .filteredOn(report -> report.getKind() == ReportKind.SNAPSHOT)
                .hasSize(6);
        assertThat(Connection.assessed(site, twin).result()).isEqualTo(UNKNOWN);

        site.pass(Duration.ofHours(25));
        assertThat(Connection.assessed(site, original).result()).isEqualTo(COMPLIANT);
        assertThat(isFlagged()).isFalse();
    }

    @Test
    void aDeadConnectionDoesNotSpeakForTheOneThatReplacedIt() {
        Connection dead = Connection.assessed(site, original);
        Connection.assessed(site, original);

        dead.prompt(PromptKind.REASSESS).stall();

        assertThat(site.verdicts).map(Verdict::getResult).containsExactly(COMPLIANT, COMPLIANT);
        assertThat(site.handle(site.requestToJudgeAgain()).verdict()).isNotNull();
        assertThat(isFlagged()).isFalse();
    }

    private boolean isFlagged() {
        return site.stored()
                .header()
                .flatMap(InventoryHeader::getSystem)
                .orElseThrow()
                .getCloned();
    }
}
