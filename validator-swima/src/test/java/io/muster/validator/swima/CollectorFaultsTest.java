package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.ERROR;
import static io.muster.schemas.Result.NONCOMPLIANT;
import static io.muster.schemas.Result.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.Finding;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.SwimaTrigger;
import java.util.List;
import org.junit.jupiter.api.Test;

/** {@link Connection} fails any test in which the validator sends an error or a response. */
class CollectorFaultsTest {
    private final Site site = new Site();
    private final Machine machine = new Machine().install("bash", 5).install("curl", 7);

    @Test
    void anErrorIsTheVerdictsCauseAndTheLastGoodInventoryStays() {
        Connection connection = Connection.assessed(site, machine).prompt(PromptKind.INVENTORY);

        connection.answer(new CollectorError.Failed(connection.lastAsked().requestId(), "disk\non fire"));

        assertError(connection, "the collector failed: disk on fire");
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 7");
    }

    @Test
    void afterAnErrorNothingIsTakenOnTrust() {
        Connection connection = Connection.assessed(site, machine).prompt(PromptKind.INVENTORY);
        connection.answer(new CollectorError.Failed(connection.lastAsked().requestId(), ""));
        machine.install("telnetd", 1);

        assertThat(connection.prompt(PromptKind.REASSESS).finish().result()).isEqualTo(NONCOMPLIANT);
    }

    @Test
    void nonsenseIsAnErrorWithItsOffset() {
        Connection connection = Connection.open(site, machine);
        Attribute cut = Attribute.of(AttributeType.ietf(16), Bytes.fromHex("00000001 00000001 0000"));

        assertError(connection.send(connection.carrying(SwimaTrigger.ANSWERED, List.of(cut))), "at offset 8");
    }

    @Test
    void anInventoryAboveTheLimitIsAnError() {
        Connection connection = Connection.open(site, machine);
        Attribute huge = Attribute.of(AttributeType.ietf(16), Bytes.fromHex("00ffffff"));

        assertError(connection.send(connection.carrying(SwimaTrigger.ANSWERED, List.of(huge))), "limit of 100000");
    }

    @Test
    void anUnknownAttributeIsSkippedUnlessItMustNotBe() {
        AttributeType unknown = new AttributeType(4711, 1);
        Connection connection = Connection.assessed(site, machine);

        connection.send(connection.carrying(SwimaTrigger.PUSHED, List.of(new Attribute(unknown, false, Bytes.EMPTY))));
        assertThat(connection.finish().result()).isEqualTo(COMPLIANT);

        connection.send(connection.carrying(SwimaTrigger.PUSHED, List.of(new Attribute(unknown, true, Bytes.EMPTY))));
        assertError(connection, "attribute 4711/1 is not supported");
    }

    @Test
    void requestsAndResponsesToNoKnownRequestAreDiscarded() {
        Connection connection = Connection.open(site, machine);
        List<SoftwareEntry> forbidden = List.of(Machine.tagged("telnetd", 1, 1));

        connection.answer(
                new SoftwareRequest(false, false, false, 1, 0, List.of()),
                machine.answer(connection.lastAsked()),
                new InventoryResponse(false, false, 4711, machine.epoch(), 2, forbidden));

        assertThat(connection.finish().result()).isEqualTo(COMPLIANT);
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 7");
    }

    @Test
    void anEndpointWithoutACollectorIsAnError() {
        assertError(Connection.open(site, machine).answer().answer(), "no software inventory collector answered");
    }

    @Test
    void aCollectorOfNeitherDialectIsAnError() {
        SwimaAttribute unsupported = new CollectorError.Other(0, 3, Bytes.EMPTY);

        assertError(Connection.open(site, machine).answer(unsupported).answer(unsupported), "supports neither");
    }

    @Test
    void aStallIsAnErrorUnlessOnlyTheSubscriptionIsOutstanding() {
        assertError(Connection.open(site, machine).stall(), "the endpoint did not answer");
        assertThat(Connection.open(site, machine).next().stall().result()).isEqualTo(COMPLIANT);
        assertError(Connection.open(site, machine).stall(), "the endpoint did not answer");
    }

    @Test
    void aCollectorThatIsNeverInSyncIsNotAskedForEver() {
        Connection connection = Connection.open(site, machine);
        while (connection.isAsked() && connection.asked.size() < 100) {
            machine.newEpoch();
            connection.next();
        }

        assertError(connection, "out of sync again each of the 5 times");
    }

    @Test
    void aDeniedSubscriptionStillGivesAVerdict() {
        machine.deniesSubscriptions = true;
        Connection.assessed(site, machine);
        machine.install("telnetd", 1);

        Connection connection = Connection.assessed(site, machine);

        assertThat(connection.asked).map(SoftwareRequest::subscribe).containsExactly(true, false);
        assertThat(connection.result()).isEqualTo(NONCOMPLIANT);
        assertThat(site.currentVerdict().getFacts()).containsEntry("subscribed", "false");
    }

    @Test
    void noRequestHasTheIdOfTheSubscriptionAndATakenIdIsLeft() {
        Connection connection = Connection.open(site, machine);

        connection
                .answer(new CollectorError.SubscriptionIdReuse(1, ""))
                .finish()
                .prompt(PromptKind.INVENTORY)
                .finish();

        assertThat(connection.asked).map(SoftwareRequest::requestId).containsExactly(1L, 2L, 3L, 4L);
        assertThat(connection.result()).isEqualTo(COMPLIANT);
    }

    @Test
    void aResponseTooLargeIsFetchedInPieces() {
        machine.install("a", 1).install("telnetd", 1).tagsPerResponse = 2;

        Connection connection = Connection.assessed(site, machine);

        assertThat(connection.asked).map(request -> request.targets().size()).containsExactly(0, 0, 0, 4, 2, 2);
        assertThat(connection.result()).isEqualTo(NONCOMPLIANT);
        assertThat(site.storedSoftware()).isEqualTo(machine.software());
    }

    @Test
    void piecesThatAConnectionLeftUnfetchedAreFetchedOnTheNext() {
        site.judge = Site.judge(1, "software: [{id: new-curl, require: {name: curl, version: '>= 7'}}]");
        Connection.assessed(site, machine);
        machine.install("curl", 6).newEpoch().tagsPerResponse = 1;
        Connection interrupted = Connection.open(site, machine);
        while (interrupted.lastAsked().targets().isEmpty()) {
            interrupted.next();
        }

        assertError(interrupted.stall(), "the endpoint did not answer");
        site.swapValidator();
        assertThat(Connection.assessed(site, machine).result()).isEqualTo(NONCOMPLIANT);
        assertThat(Connection.assessed(site, machine).takeAsked()).containsExactly("events from 1");
    }

    @Test
    void aSecondCollectorLeavesTheResultInDoubt() {
        Connection connection = Connection.open(site, machine);
        List<PostureMessage> both = List.of(
                Connection.message(Connection.COLLECTOR, connection.answers()),
                Connection.message(Connection.COLLECTOR + 1, connection.answers()));

        assertThat(connection
                        .send(connection.request(SwimaTrigger.ANSWERED, both))
                        .finish()
                        .result())
                .isEqualTo(UNKNOWN);
        assertThat(site.handle(site.requestToJudgeAgain()).verdict().getFindings())
                .map(Finding::getRule)
                .containsExactly("second-collector");
    }

    private void assertError(Connection connection, String cause) {
        assertThat(connection.result()).isEqualTo(ERROR);
        assertThat(connection.decision().getAccess()).isEqualTo(Access.RESTRICTED);
        assertThat(connection.decision().getReason()).contains(cause);
        assertThat(site.currentVerdict().getId())
                .isEqualTo(connection.decision().getVerdictId());
    }
}
