package io.muster.gateway.broker;

import static io.muster.gateway.broker.Dialogue.deciding;
import static io.muster.gateway.broker.Dialogue.message;
import static io.muster.gateway.broker.Dialogue.reply;
import static io.muster.gateway.broker.Dialogue.saying;
import static io.muster.protocol.pbtnc.BatchType.CDATA;
import static io.muster.protocol.pbtnc.BatchType.CRETRY;
import static io.muster.protocol.pbtnc.BatchType.RESULT;
import static io.muster.protocol.pbtnc.BatchType.SDATA;
import static io.muster.protocol.pbtnc.BatchType.SRETRY;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.gateway.relay.RelayResult;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.patnc.SegmentationContract;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.HealthAnswer;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.SwimaTrigger;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostureBrokerTest {
    private static final Attribute REQUEST = Attribute.of(AttributeType.ietf(13), Bytes.fromHex("01"));
    private static final Attribute EVENTS = Attribute.of(AttributeType.ietf(15), Bytes.fromHex("02"));
    private static final Bytes STATE = Bytes.utf8("state");
    private static final PbPa HEALTH = statement(2);
    private static final PbPa OFFER = message(PaType.SWIMA, new SegmentationContract(1, 1).toRequest());

    private final Dialogue dialogue = new Dialogue();

    @Test
    void goesInRoundsUntilTheValidatorDecides() {
        assertThat(dialogue.receive(CDATA).question())
                .isEqualTo(new SoftwareQuestion(SwimaTrigger.OPENED, null, List.of(), null));
        assertThat(dialogue.answer(asking()).sentAttributes(SDATA))
                .containsExactly(REQUEST, new SegmentationContract(64 << 20, 2_097_080).toRequest());

        SoftwareQuestion second =
                dialogue.receive(CDATA, message(PaType.SWIMA, EVENTS)).question();
        assertThat(second.trigger()).isEqualTo(SwimaTrigger.ANSWERED);
        assertThat(second.conversation()).isEqualTo(STATE);
        assertThat(dialogue.answer(asking()).sentAttributes(SDATA)).containsExactly(REQUEST);

        dialogue.receive(CDATA).answer(deciding(Result.COMPLIANT));
        assertTold(AssessmentResult.COMPLIANT, AccessRecommendation.ALLOWED);
        assertThat(dialogue.receive(CRETRY).question().trigger()).isEqualTo(SwimaTrigger.PUSHED);
    }

    @ParameterizedTest
    @CsvSource({
        "COMPLIANT, COMPLIANT, COMPLIANT, ALLOWED",
        "COMPLIANT, UNKNOWN, UNKNOWN, QUARANTINED",
        "COMPLIANT, ERROR, ERROR, QUARANTINED",
        "COMPLIANT, NONCOMPLIANT, NONCOMPLIANT_MAJOR, QUARANTINED",
        "UNKNOWN, ERROR, ERROR, QUARANTINED",
        "UNKNOWN, NONCOMPLIANT, NONCOMPLIANT_MAJOR, QUARANTINED",
        "ERROR, NONCOMPLIANT, NONCOMPLIANT_MAJOR, QUARANTINED"
    })
    void theWorseResultWinsWhicheverValidatorGaveIt(
            Result one, Result other, AssessmentResult result, AccessRecommendation access) {
        dialogue.receive(CDATA, HEALTH).answer(deciding(one), deciding(other));
        assertTold(result, access);
        dialogue.receive(CRETRY, HEALTH).answer(deciding(other), deciding(one));
        assertTold(result, access);
    }

    @Test
    void theEndpointHearsBothValidatorsWorstFirst() {
        Decision software = new Decision("", Result.UNKNOWN, Access.ALLOWED, "No version.", List.of("Add a tag."));
        Decision health = new Decision("", Result.NONCOMPLIANT, Access.PROBATION, "No firewall.", List.of("https://a"));
        HealthAnswer answer =
                HealthAnswer.newBuilder().setResponse(STATE.asBuffer()).build();

        dialogue.receive(CDATA, HEALTH)
                .answer(
                        reply().setDecision(software),
                        reply().setDecision(health).setHealth(answer));

        assertThat(dialogue.sent(RESULT).messages())
                .containsExactly(
                        new PbPa(PaType.WSH, 5, 3, true, STATE),
                        new PbMessage.Assessment(AssessmentResult.NONCOMPLIANT_MAJOR),
                        new PbMessage.Recommendation(AccessRecommendation.ALLOWED),
                        new PbMessage.ReasonString("No firewall.", "en"),
                        new PbMessage.ReasonString("No version.", "en"),
                        new PbMessage.RemediationParameters(new Remediation.Uri("https://a")),
                        new PbMessage.RemediationParameters(new Remediation.Text("Add a tag.", "en")));
    }

    @Test
    void aHealthDecisionStandsUntilTheStatementOrThePolicyChanges() {
        dialogue.receive(CDATA, HEALTH).answer(deciding(Result.COMPLIANT), deciding(Result.NONCOMPLIANT));

        assertThat(dialogue.receive(CRETRY).asked(HealthQuestion.class)).isEmpty();
        dialogue.answer(deciding(Result.COMPLIANT));
        assertTold(AssessmentResult.NONCOMPLIANT_MAJOR, AccessRecommendation.QUARANTINED);
        assertThat(dialogue.prompt(PromptKind.REASSESS).receive(CDATA).asked(HealthQuestion.class))
                .contains(new HealthQuestion(HEALTH.body()));
    }

    @Test
    void silenceOnHealthIsForPolicyToJudge() {
        assertThat(dialogue.receive(CDATA).asked(HealthQuestion.class)).contains(new HealthQuestion(null));
        dialogue.answer(deciding(Result.COMPLIANT), deciding(Result.UNKNOWN));
        assertTold(AssessmentResult.UNKNOWN, AccessRecommendation.QUARANTINED);

        dialogue.receive(CRETRY).answer(deciding(Result.COMPLIANT), reply());
        assertTold(AssessmentResult.COMPLIANT, AccessRecommendation.ALLOWED);
    }

    @Test
    void aValidatorThatNeverDecidedLetsNobodyIn() {
        dialogue.receive(CDATA).answer(reply());
        assertTold(AssessmentResult.UNKNOWN, AccessRecommendation.QUARANTINED);
        dialogue.receive(CRETRY, HEALTH).answer(deciding(Result.COMPLIANT), reply());
        assertTold(AssessmentResult.UNKNOWN, AccessRecommendation.QUARANTINED);
    }

    @Test
    void oneSilentValidatorOutweighsACompliantOne() {
        dialogue.receive(CDATA);
        dialogue.actions = dialogue.broker.answered(
                List.of(new RelayResult.Answered(deciding(Result.COMPLIANT).build()), RelayResult.Unanswered.DEADLINE));

        assertTold(AssessmentResult.ERROR, AccessRecommendation.QUARANTINED);
        assertThat(dialogue.closedFor()).isEqualTo("No validator answered in time.");
    }

    @Test
    void aPushThatCrossesOurRetryIsJudgedBeforeTheResult() {
        dialogue.receive(CDATA).answer(deciding(Result.COMPLIANT));
        dialogue.prompt(PromptKind.INVENTORY).sent(SRETRY);
        dialogue.answer(deciding(Result.COMPLIANT)).sent(SDATA);

        assertThat(dialogue.receive(CRETRY, message(PaType.SWIMA, EVENTS)).actions)
                .isEmpty();
        assertThat(dialogue.receive(CDATA).question().messages()).hasSize(1);
        dialogue.answer(deciding(Result.NONCOMPLIANT));
        assertTold(AssessmentResult.NONCOMPLIANT_MAJOR, AccessRecommendation.QUARANTINED);
    }

    @ParameterizedTest
    @CsvSource({"REASSESS", "CONFIRM"})
    void anEndpointThatDoesNotAnswerAPromptGetsNoVerdict(PromptKind kind) {
        dialogue.receive(CDATA, HEALTH).answer(deciding(Result.COMPLIANT), deciding(Result.COMPLIANT));

        assertThat(dialogue.prompt(kind).actions)
                .containsExactly(new Action.Send(SRETRY, List.of()), new Action.Send(SDATA, List.of()));
        assertThat(dialogue.broker.abandon("gone")).isEmpty();

        assertThat(dialogue.receive(CDATA).question().prompt().getKind()).isEqualTo(kind);
    }

    @Test
    void promptsDuringAnAssessmentAreMergedAndServedBeforeItsResult() {
        dialogue.receive(CDATA).answer(asking());
        assertThat(dialogue.prompt(PromptKind.INVENTORY, "a").actions).isEmpty();
        assertThat(dialogue.prompt(PromptKind.INVENTORY, "b").actions).isEmpty();

        SoftwareQuestion question =
                dialogue.receive(CDATA).answer(deciding(Result.COMPLIANT)).question();

        assertThat(question.trigger()).isEqualTo(SwimaTrigger.PROMPTED);
        assertThat(question.prompt().getTargets()).isEmpty();
        dialogue.answer(deciding(Result.COMPLIANT)).sent(RESULT);
    }

    @Test
    void strongSwansPromptWaitsForItsNextPush() {
        dialogue.receive(CDATA, OFFER).answer(deciding(Result.COMPLIANT));
        assertThat(dialogue.prompt(PromptKind.INVENTORY).actions).isEmpty();

        dialogue.receive(CRETRY).answer(deciding(Result.COMPLIANT));
        assertThat(dialogue.question().trigger()).isEqualTo(SwimaTrigger.PROMPTED);
    }

    @Test
    void strongSwansPushGetsItsReceiptBesideTheTrueResult() {
        Attribute failed = AssessmentResult.NONCOMPLIANT_MAJOR.toAttribute();
        dialogue.receive(CDATA, OFFER).answer(deciding(Result.NONCOMPLIANT).setMessages(saying(failed)));
        assertThat(dialogue.sentAttributes(RESULT))
                .containsExactly(new SegmentationContract(1, 1).toResponse(), failed);

        dialogue.receive(CRETRY).answer(deciding(Result.NONCOMPLIANT).setMessages(saying(failed)));

        assertThat(dialogue.sentAttributes(RESULT)).containsExactly(AssessmentResult.COMPLIANT.toAttribute());
        assertTold(AssessmentResult.NONCOMPLIANT_MAJOR, AccessRecommendation.QUARANTINED);
    }

    @Test
    void aDecisionMayAskForAReminder() {
        Instant tomorrow = Instant.parse("2030-01-02T00:00:00Z");
        dialogue.receive(CDATA).answer(deciding(Result.COMPLIANT).setReassessAt(tomorrow));
        assertThat(dialogue.actions).endsWith(new Action.Remind(tomorrow));
    }

    @Test
    void onlyAnUnfinishedAssessmentIsOwedAVerdict() {
        dialogue.receive(CDATA).answer(asking());
        SoftwareQuestion stalled =
                (SoftwareQuestion) dialogue.broker.abandon("gone").get(0);
        assertThat(stalled.trigger()).isEqualTo(SwimaTrigger.STALLED);
        assertThat(stalled.conversation()).isEqualTo(STATE);
        assertThat(stalled.messages().get(0).getFault()).contains("gone");

        dialogue.receive(CDATA).answer(deciding(Result.COMPLIANT));
        assertThat(dialogue.broker.abandon("gone")).isEmpty();
    }

    @Test
    void anAssessmentHasUpTo256Rounds() {
        for (int round = 0; round < 256; round++) {
            dialogue.receive(CDATA).answer(asking()).sent(SDATA);
        }
        assertThat(dialogue.receive(CDATA).closedFor()).contains("more than 256 rounds");
    }

    @Test
    void aStatementHasUpTo64Kib() {
        assertThat(dialogue.receive(CDATA, statement(65_536)).asked().size()).isEqualTo(65_536);
        assertThat(new Dialogue().receive(CDATA, statement(65_537)).closedFor()).contains("more than 65536 bytes");
    }

    private void assertTold(AssessmentResult result, AccessRecommendation access) {
        assertThat(dialogue.sent(RESULT).messages())
                .containsSequence(new PbMessage.Assessment(result), new PbMessage.Recommendation(access));
    }

    private static Reply.Builder asking() {
        return reply().setConversation(STATE.asBuffer()).setMessages(saying(REQUEST));
    }

    private static PbPa statement(int length) {
        return new PbPa(PaType.WSH, 5, PbPa.ANY, false, Bytes.wrap(new byte[length]));
    }
}
