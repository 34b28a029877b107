package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.ERROR;
import static io.muster.schemas.Result.NONCOMPLIANT;
import static io.muster.schemas.Result.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Finding;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.LapseCause;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.validator.swima.conversation.Judge;
import io.muster.validator.swima.conversation.Step;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class JudgingAgainTest {
    private static final Prompt REASSESS = new Prompt(Site.ENDPOINT, PromptKind.REASSESS, List.of());

    private final Site site = new Site();
    private final Machine machine = new Machine().install("bash", 5);

    @Test
    void theStoredCopyIsJudgedAndAConnectedEndpointHearsItsNewResult() {
        site.judge = Site.LENIENT;
        Connection connection = Connection.assessed(site, machine.install("telnetd", 1));
        site.judge = Site.NO_TELNET;
        site.swapValidator();
        SwimaRequest request = site.requestToJudgeAgain();

        Step step = site.handle(request);

        assertThat(site.currentVerdict())
                .extracting(Verdict::getResult, Verdict::getPolicyVersion, Verdict::getRejudged, Verdict::getTime)
                .containsExactly(NONCOMPLIANT, 2L, true, request.getReceivedAt());
        assertThat(step.reply()).isNull();
        assertThat(step.prompt()).isEqualTo(REASSESS);
        assertThat(connection.prompt(PromptKind.REASSESS).result()).isEqualTo(NONCOMPLIANT);
    }

    @Test
    void anEndpointWhoseResultStaysIsLeftAlone() {
        Connection.assessed(site, machine);
        site.judge = Site.LENIENT;

        Step step = site.handle(site.requestToJudgeAgain());

        assertThat(step.verdict().getResult()).isEqualTo(COMPLIANT);
        assertThat(step.prompt()).isNull();
    }

    @Test
    void anInventoryInDoubtOrOutOfReachGetsNoVerdict() {
        Connection.assessed(site, machine);
        Connection.open(site, machine);
        assertThat(site.handle(site.requestToJudgeAgain()).prompt()).isEqualTo(REASSESS);

        site.storeIsUp = false;
        site.swapValidator();
        site.handle(site.requestToJudgeAgain());

        assertThat(site.verdicts).hasSize(1);
    }

    @Test
    void aVerdictOnALaggingCopyDoesNotStandAndTheNextOneDoes() {
        Connection connection = Connection.assessed(site, machine);
        site.storeLags = true;
        machine.install("telnetd", 1);
        connection.push();
        site.swapValidator();

        site.handle(site.requestToJudgeAgain());
        site.catchUp();
        assertThat(site.currentVerdict().getResult()).isEqualTo(NONCOMPLIANT);

        site.handle(site.requestToJudgeAgain());
        site.catchUp();
        assertThat(site.currentVerdict())
                .extracting(Verdict::getResult, Verdict::getRejudged)
                .containsExactly(NONCOMPLIANT, true);
    }

    @Test
    void anErrorThatTheStoreHasNotHeardOfIsNotJudgedAway() {
        Connection.assessed(site, machine);
        site.storeLags = true;
        Connection.open(site, machine).stall();
        site.swapValidator();

        site.handle(site.requestToJudgeAgain());
        site.catchUp();

        assertThat(site.currentVerdict().getResult()).isEqualTo(ERROR);
    }

    @Test
    void aPolicyThatCannotBeReadLetsNothingPass() {
        site.judge = Judge.withoutPolicy(9, "unknown key");

        assertThat(Connection.assessed(site, machine).result()).isEqualTo(ERROR);
        assertThat(site.currentVerdict().getPolicyVersion()).isEqualTo(9);
    }

    @Test
    void theNextPolicyLiftsTheErrorOfAnUnreadableOneOnAnyReplica() {
        site.judge = Judge.withoutPolicy(1, "unknown key");
        Connection.assessed(site, machine);
        site.judge = Site.NO_TELNET;
        site.swapValidator();

        assertThat(site.handle(site.requestToJudgeAgain()).prompt()).isEqualTo(REASSESS);
        assertThat(site.currentVerdict().getResult()).isEqualTo(COMPLIANT);
    }

    @Test
    void aLapseIsUnknownWithoutAnInventoryOrAPolicy() {
        Connection.assessed(site, machine);
        Instant heardAt = site.currentVerdict().getTime();
        site.judge = Judge.withoutPolicy(9, "unknown key");
        site.storeIsUp = false;
        site.swapValidator();

        site.handle(site.request(SwimaTrigger.REJUDGE)
                .setLapse(new Lapse(LapseCause.SILENT, heardAt, heardAt))
                .build());

        assertThat(site.currentVerdict())
                .extracting(Verdict::getResult, Verdict::getRejudged)
                .containsExactly(UNKNOWN, true);
        assertThat(site.currentVerdict().getFindings()).map(Finding::getRule).containsExactly("silent");
    }

    @Test
    void aSubscribedEndpointIsAskedWhenItMustConfirmItsInventory() {
        Connection connection = Connection.assessed(site, machine);
        connection.takeAsked();

        assertThat(connection.prompt(PromptKind.CONFIRM).finish().takeAsked()).containsExactly("events from 2");
        assertThat(connection.result()).isEqualTo(COMPLIANT);
    }

    @Test
    void aDeletedEndpointStartsFromNothing() {
        Connection.assessed(site, machine);

        site.handle(site.request(SwimaTrigger.FORGET).build());

        assertThat(site.stored().header()).isEmpty();
        assertThat(Connection.assessed(site, machine).takeAsked()).startsWith("inventory");
    }
}
