package io.muster.gateway.broker;

import static io.muster.gateway.broker.Dialogue.deciding;
import static io.muster.gateway.broker.Dialogue.message;
import static io.muster.gateway.broker.Dialogue.reply;
import static io.muster.protocol.pbtnc.BatchType.CDATA;
import static io.muster.protocol.pbtnc.BatchType.CRETRY;
import static io.muster.protocol.pbtnc.BatchType.RESULT;
import static io.muster.protocol.pbtnc.BatchType.SDATA;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.RequestHeader;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.Result;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.Prompt;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.ServiceTopics;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Adds a validator for the firewall subtype of RFC 5792 to the gateway's list, and changes nothing else. */
class ThirdValidatorTest {
    private static final PaType FIREWALL = new PaType(0, 5);
    private static final int VALIDATOR_ID = 4;
    private static final Attribute PORT_FILTER = Attribute.of(AttributeType.ietf(6), Bytes.fromHex("00060016"));
    private static final Attribute REQUEST = Attribute.of(AttributeType.ietf(1), Bytes.fromHex("0000000000000006"));
    private static final PbPa PORTS = message(FIREWALL, PORT_FILTER);

    private final Dialogue dialogue = new Dialogue(new PostureBroker(outbox -> {
        List<ValidatorSession> sessions = new ArrayList<>(ValidatorSessions.open(outbox));
        sessions.add(new FirewallSession(outbox));
        return sessions;
    }));

    @Test
    void itIsAskedBesideTheOthersAndAloneGetsItsMessages() {
        dialogue.receive(CDATA, PORTS);

        assertThat(dialogue.asked().questions())
                .hasExactlyElementsOfTypes(SoftwareQuestion.class, HealthQuestion.class, FirewallQuestion.class);
        assertThat(dialogue.question().messages()).isEmpty();
        assertThat(firewallQuestion().messages())
                .extracting(PostureMessage::getSubtype)
                .containsExactly(5L);
        assertThat(dialogue.asked().size()).isEqualTo(PORT_FILTER.value().length());
    }

    @Test
    void itsDecisionCountsAndStandsWhileOnlyTheOthersAreAsked() {
        dialogue.receive(CDATA, PORTS);
        answer(deciding(Result.COMPLIANT), deciding(Result.NONCOMPLIANT));
        assertTold(AssessmentResult.NONCOMPLIANT_MAJOR, AccessRecommendation.QUARANTINED);

        assertThat(dialogue.receive(CRETRY).asked(FirewallQuestion.class)).isEmpty();
        dialogue.answer(deciding(Result.COMPLIANT));
        assertTold(AssessmentResult.NONCOMPLIANT_MAJOR, AccessRecommendation.QUARANTINED);

        dialogue.receive(CRETRY, PORTS);
        answer(deciding(Result.COMPLIANT), deciding(Result.COMPLIANT));
        assertTold(AssessmentResult.COMPLIANT, AccessRecommendation.ALLOWED);
    }

    @Test
    void theResultWaitsWhileItAsksTheEndpointForMore() {
        dialogue.receive(CDATA);
        answer(deciding(Result.COMPLIANT), asking());
        assertThat(dialogue.sentAttributes(SDATA)).containsExactly(REQUEST);

        assertThat(dialogue.receive(CDATA, PORTS).asked().questions())
                .hasExactlyElementsOfTypes(FirewallQuestion.class);
        answer(reply(), deciding(Result.COMPLIANT));
        assertTold(AssessmentResult.COMPLIANT, AccessRecommendation.ALLOWED);
    }

    @Test
    void itsSilenceOutweighsTwoCompliantValidators() {
        RelayResult compliant =
                new RelayResult.Answered(deciding(Result.COMPLIANT).build());
        dialogue.receive(CDATA, PORTS);

        dialogue.actions = dialogue.broker.answered(List.of(compliant, compliant, RelayResult.Unanswered.DEADLINE));

        assertTold(AssessmentResult.ERROR, AccessRecommendation.QUARANTINED);
        assertThat(dialogue.closedFor()).isEqualTo("No validator answered in time.");
    }

    @Test
    void aPromptReachesAllThreeInOneRound() {
        dialogue.receive(CDATA, PORTS);
        answer(deciding(Result.COMPLIANT), deciding(Result.COMPLIANT));

        assertThat(dialogue.prompt(PromptKind.REASSESS).receive(CDATA).asked().questions())
                .hasSize(3);
    }

    @Test
    void itsReminderIsNotLostToAnotherValidatorsLaterOne() {
        Instant soon = Instant.parse("2030-01-01T00:00:00Z");
        Instant later = soon.plusSeconds(60);
        dialogue.receive(CDATA, PORTS);
        answer(deciding(Result.COMPLIANT), deciding(Result.COMPLIANT).setReassessAt(soon));

        dialogue.receive(CRETRY).answer(deciding(Result.COMPLIANT).setReassessAt(later));
        assertThat(dialogue.actions).endsWith(new Action.Remind(soon));

        dialogue.prompt(PromptKind.REASSESS).receive(CDATA);
        answer(deciding(Result.COMPLIANT).setReassessAt(later), deciding(Result.COMPLIANT));
        assertThat(dialogue.actions).endsWith(new Action.Remind(later));
    }

    @Test
    void aMalformedMessageIsRefusedUnderItsOwnValidatorId() {
        dialogue.receive(CDATA, new PbPa(FIREWALL, 7, PbPa.ANY, false, Bytes.fromHex("0200000000000001")));
        assertThat(firewallQuestion().messages().get(0).getFault()).isPresent();

        answer(deciding(Result.COMPLIANT), deciding(Result.ERROR));

        assertThat(dialogue.sent(RESULT).all(PbPa.class))
                .extracting(PbPa::validatorId)
                .containsExactly(VALIDATOR_ID);
    }

    @Test
    void itHearsOfAConnectionThatEndsWhileItWaits() {
        dialogue.receive(CDATA);
        answer(deciding(Result.COMPLIANT), asking());

        assertThat(dialogue.broker.abandon("gone")).hasExactlyElementsOfTypes(FirewallQuestion.class);
    }

    /** The health validator abstains. */
    private void answer(Reply.Builder software, Reply.Builder firewall) {
        dialogue.answerEach(question -> {
            if (question instanceof FirewallQuestion) {
                return firewall;
            }
            return question instanceof SoftwareQuestion ? software : reply();
        });
    }

    private FirewallQuestion firewallQuestion() {
        return dialogue.asked(FirewallQuestion.class).orElseThrow();
    }

    private void assertTold(AssessmentResult result, AccessRecommendation access) {
        assertThat(dialogue.sent(RESULT).messages())
                .containsSequence(new PbMessage.Assessment(result), new PbMessage.Recommendation(access));
    }

    private static Reply.Builder asking() {
        PostureAttribute request =
                new PostureAttribute(0, 1L, false, REQUEST.value().asBuffer());
        return reply().setMessages(List.of(new PostureMessage(0, 5L, 7, VALIDATOR_ID, true, List.of(request), null)));
    }

    /** A real validator would have a topic and a schema of its own. This one borrows validator-swima's. */
    private record FirewallQuestion(List<PostureMessage> messages) implements Question<SwimaRequest> {
        @Override
        public Topic<SwimaRequest> topic() {
            return ServiceTopics.SWIMA_REQUESTS;
        }

        @Override
        public long size() {
            return borrowed().size();
        }

        @Override
        public SwimaRequest toRequest(String endpoint, RequestHeader header) {
            return borrowed().toRequest(endpoint, header);
        }

        private SoftwareQuestion borrowed() {
            return new SoftwareQuestion(SwimaTrigger.PUSHED, null, messages, null);
        }
    }

    private static final class FirewallSession implements ValidatorSession {
        private final Outbox outbox;
        private final Inbox inbox;
        private Decision decision = Recommendations.undecided("firewall");
        private Instant reassessAt;
        private boolean due;
        private boolean waiting;

        FirewallSession(Outbox outbox) {
            this.outbox = outbox;
            inbox = new Inbox(outbox);
        }

        @Override
        public boolean reads(PaType type) {
            return type.equals(FIREWALL);
        }

        @Override
        public Optional<String> receive(PbPa message) {
            inbox.add(message, VALIDATOR_ID);
            due = true;
            return inbox.excess();
        }

        @Override
        public void assessmentBegan(Trigger trigger) {
            due |= trigger == Trigger.OPENED;
        }

        @Override
        public void prompt(Prompt prompt) {
            due |= prompt.getKind() == PromptKind.REASSESS;
        }

        @Override
        public Optional<Question<?>> takeQuestion() {
            boolean wanted = due || waiting;
            due = false;
            return wanted ? Optional.of(new FirewallQuestion(inbox.take())) : Optional.empty();
        }

        @Override
        public void answered(Reply reply) {
            waiting = reply.getDecision().isEmpty();
            decision = reply.getDecision().orElse(decision);
            reassessAt = reply.getReassessAt().orElse(null);
            reply.getMessages().forEach(message -> outbox.relay(message, waiting));
        }

        @Override
        public boolean awaitsEndpoint() {
            return waiting;
        }

        @Override
        public Conclusion conclude() {
            Conclusion conclusion = new Conclusion(decision, List.of(), reassessAt);
            reassessAt = null;
            return conclusion;
        }

        @Override
        public Optional<Question<?>> abandon(String cause) {
            return waiting ? Optional.of(new FirewallQuestion(List.of())) : Optional.empty();
        }
    }
}
