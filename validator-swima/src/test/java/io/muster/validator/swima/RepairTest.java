package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.NONCOMPLIANT;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.schemas.internal.SwimaTrigger;
import io.muster.validator.swima.conversation.Step;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The inventory finds its way back to the endpoint's, and no verdict rests on it meanwhile. */
class RepairTest {
    private final Site site = new Site();
    private final Machine machine = new Machine().install("bash", 5).install("curl", 7);
    private final Connection connection = Connection.assessed(site, machine);
    private final long subscriptionId = connection.lastAsked().requestId();

    @BeforeEach
    void forgetFirstContact() {
        connection.takeAsked();
    }

    @Test
    void aGapIsFilledWithTheMissingEvents() {
        machine.install("telnetd", 1).push();
        machine.install("zsh", 5);

        connection.push().finish();

        assertRepairedBy("events from 3");
        assertThat(site.history).containsExactly("3 CREATED example.org__telnetd", "4 CREATED example.org__zsh");
    }

    @Test
    void aGapInAnAnswerCallsForTheInventory() {
        machine.install("telnetd", 1).push();
        machine.install("zsh", 5);
        connection.push();

        connection
                .answer(new EventsResponse(
                        false, false, connection.lastAsked().requestId(), machine.epoch(), 4, 4, List.of()))
                .finish();

        assertRepairedBy("events from 3", "inventory", "events from 5");
    }

    @Test
    void aNewEpochCallsForTheInventory() {
        machine.install("telnetd", 1).newEpoch().install("zsh", 5);

        connection.push().finish();

        assertRepairedBy("inventory", "events from 2");
        assertThat(site.history).containsExactly("null CREATED example.org__telnetd", "null CREATED example.org__zsh");
    }

    @Test
    void aLastEidThatWentBackCallsForTheInventoryAndIsLogged() {
        machine.restore(new Machine().install("telnetd", 1).backUp());
        SwimaAttribute push = new EventsResponse(true, false, subscriptionId, machine.epoch(), 1, 1, List.of());

        Step step = site.handle(connection.carrying(SwimaTrigger.PUSHED, List.of(connection.encode(push))));
        connection.hear(step.reply());
        connection.finish();

        assertThat(step.notes()).containsExactly("fetching the whole inventory: the last EID went back from 2 to 1");
        assertRepairedBy("inventory", "events from 2");
    }

    @ParameterizedTest
    @EnumSource(names = {"DELETION", "ALTERATION"})
    void anEventAboutAnUnknownRecordCallsForTheInventory(Action action) {
        machine.install("telnetd", 1);
        List<SoftwareEvent> events = List.of(new SoftwareEvent(3, null, action, Machine.tagged("ghost", 1, 77)));

        connection
                .push(new EventsResponse(true, false, subscriptionId, machine.epoch(), 3, 3, events))
                .finish();

        assertRepairedBy("inventory", "events from 4");
    }

    @Test
    void recordsFromBeyondTheCheckpointAreAskedForAgainAfterTheEvents() {
        connection.prompt(PromptKind.INVENTORY, Machine.id("curl"));
        machine.remove("curl").install("telnetd", 1);

        connection.finish();

        assertRepairedBy("targets [example.org__curl]", "events from 3", "targets [example.org__curl]");
        assertThat(site.history).containsExactly("3 DELETED example.org__curl", "4 CREATED example.org__telnetd");
    }

    @Test
    void aRepeatedPushCountsOnce() {
        SwimaAttribute push = machine.install("telnetd", 1).push().orElseThrow();

        assertThat(connection.push(push).push(push).result()).isEqualTo(NONCOMPLIANT);
        assertThat(site.history).hasSize(1);
    }

    @Test
    void aNewReplicaWithALaggingStoreAsksForTheEventsThatTheCopyLacks() {
        site.storeLags = true;
        machine.install("telnetd", 1);
        connection.push();
        site.swapValidator();
        machine.install("zsh", 5);

        assertThat(connection.push().finish().result()).isEqualTo(NONCOMPLIANT);
        assertThat(connection.takeAsked()).containsExactly("events from 3");
    }

    @Test
    void eventsThatWereAskedForBeforeTheSwapAreAskedForAgainFromTheCopysCheckpoint() {
        site.storeLags = true;
        machine.install("telnetd", 1).install("zsh", 5).eventsPerResponse = 1;
        connection.push();
        site.swapValidator();

        assertThat(connection.finish().result()).isEqualTo(NONCOMPLIANT);
        assertThat(connection.takeAsked()).containsExactly("events from 4", "events from 3", "events from 4");
    }

    @Test
    void aNewReplicaWithoutAStoreAsksForTheInventory() {
        site.storeIsUp = false;
        site.swapValidator();
        machine.install("telnetd", 1);

        connection.push().finish();

        assertRepairedBy("inventory");
    }

    @Test
    void aRedeliveredRequestGivesTheSameReportAndVerdict() {
        site.storeLags = true;
        SwimaAttribute push = machine.install("telnetd", 1).push().orElseThrow();
        SwimaRequest request = connection.carrying(SwimaTrigger.PUSHED, List.of(connection.encode(push)));

        Step first = site.handle(request);
        site.swapValidator();
        Step second = site.handle(request);

        assertThat(second.verdict()).isNotNull().isEqualTo(first.verdict());
        assertThat(second.reports()).hasSize(1).isEqualTo(first.reports());
    }

    @Test
    void aGatewayWhoseClockIsBehindLetsNothingPassOnOldEvidence() {
        machine.install("telnetd", 1);
        site.pass(Duration.ofMillis(-10));
        assertThat(Connection.assessed(site, machine).result()).isEqualTo(NONCOMPLIANT);

        site.pass(Duration.ofHours(-1));
        assertThat(Connection.assessed(site, machine).result()).isEqualTo(Result.ERROR);
    }

    @Test
    void aFulfillmentErrorEndsTheSubscriptionAndANewOneIsMade() {
        machine.install("telnetd", 1).dropSubscription();

        connection
                .push(new CollectorError.FulfillmentFailed(
                        subscriptionId, new CollectorError.Failed(subscriptionId, "")))
                .finish();

        assertRepairedBy("events from 3");
    }

    @Test
    void aSubscriptionThatTheStatusLacksIsMadeAgain() {
        machine.install("telnetd", 1).dropSubscription();

        connection.send(connection.request(SwimaTrigger.PUSHED, List.of())).finish();

        assertRepairedBy("events from 3", "events from 4");
    }

    @Test
    void aConversationThatCannotBeReadStartsOver() {
        machine.install("telnetd", 1);
        SwimaRequest request = SwimaRequest.newBuilder(connection.request(SwimaTrigger.PUSHED, List.of()))
                .setConversation(ByteBuffer.wrap(new byte[] {1, 2, 3}))
                .build();

        connection.send(request).finish();

        assertRepairedBy("events from 3");
    }

    private void assertRepairedBy(String... requests) {
        assertThat(connection.takeAsked()).containsExactly(requests);
        assertThat(site.verdicts).map(Verdict::getResult).containsExactly(COMPLIANT, NONCOMPLIANT);
        assertThat(site.storedSoftware()).isEqualTo(machine.software());
        assertThat(machine.isSubscribed()).isTrue();
    }
}
