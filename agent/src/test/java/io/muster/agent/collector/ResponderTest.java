package io.muster.agent.collector;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.agent.collector.Responder.Limits;
import io.muster.agent.collector.Responder.Reply;
import io.muster.agent.collector.Responder.Step;
import io.muster.agent.events.EventLog;
import io.muster.agent.events.SoftwareState;
import io.muster.agent.source.Evidence;
import io.muster.agent.source.SourceKind;
import io.muster.protocol.Bytes;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.protocol.swima.SourceMetadataRequest;
import io.muster.protocol.swima.SourceMetadataResponse;
import io.muster.protocol.swima.SubscriptionStatusRequest;
import io.muster.protocol.swima.SubscriptionStatusResponse;
import io.muster.protocol.swima.SwimaAttribute;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ResponderTest {
    private static final int VALIDATOR = 2;
    private static final int OTHER_VALIDATOR = 3;
    private static final long EPOCH = 7;
    // Room for two of these tests' events, and for three of their records.
    private static final Limits SMALL = new Limits(8, 125, 125);
    private static final SoftwareState BROKEN = new SoftwareState.Unavailable("no database");

    private Responder responder = Responder.start(Dialect.RFC_8412, Limits.DEFAULT);
    private EventLog log = EventLog.baseline(EPOCH, packages("a", "b"));

    @Test
    void anInventoryHoldsEveryRecordWithTheEpochAndLastEid() {
        changeTo("a", "c");

        InventoryResponse response = (InventoryResponse) ask(request(1, 0));

        assertThat(describe(response)).isEqualTo("answer 1: a c at 2");
        assertThat(response.epoch()).isEqualTo(EPOCH);
        assertThat(response.entries()).extracting(SoftwareEntry::record).containsExactly(record("a"), record("c"));
    }

    @Test
    void aTargetedInventoryHoldsEachInstanceFromEachSourceAndNothingElse() {
        Evidence file = new Evidence(SourceKind.TAGS, "file", 0, "a", "", record("a"));
        log = log.with(log.changesTo(SourceKind.TAGS, List.of(file), Instant.EPOCH));

        InventoryResponse response = (InventoryResponse) ask(request(1, 0, "a", "absent"));

        assertThat(response.entries())
                .extracting(entry -> entry.softwareId() + " #" + entry.recordId() + " from " + entry.sourceId())
                .containsExactly("a #1 from 1", "a #3 from 4");
    }

    @Test
    void eventsStartAtTheEarliestEidAndMayBeTargeted() {
        changeTo("a", "c", "d");

        assertThat(describe(ask(request(1, 2)))).isEqualTo("answer 1: 2 CREATION c, 3 CREATION d to 3 of 3");
        assertThat(describe(ask(request(2, 1, "b")))).isEqualTo("answer 2: 1 DELETION b to 3 of 3");
    }

    @Test
    void anEidPastTheLastGivesNoEvents() {
        changeTo("a");

        assertThat(describe(ask(request(1, 0xFFFFFFFFL)))).isEqualTo("answer 1:  to 1 of 1");
    }

    @Test
    void aLongListOfEventsIsCutIntoPartialListsWithNoGap() {
        responder = Responder.start(Dialect.RFC_8412, SMALL);
        changeTo("a", "b", "c", "d", "e");

        assertThat(describe(ask(request(1, 1)))).isEqualTo("answer 1: 1 CREATION c, 2 CREATION d to 2 of 3");
        assertThat(describe(ask(request(2, 3)))).isEqualTo("answer 2: 3 CREATION e to 3 of 3");
    }

    @Test
    void anEventSubscriptionGetsEachEventOnceEvenThoseThatCancelOut() {
        assertThat(describe(ask(subscription(1, 1)))).isEqualTo("answer 1:  to 0 of 0");
        assertThat(pushes()).isEmpty();

        changeTo("a");
        assertThat(pushes()).containsExactly("push 1: 1 DELETION b to 1 of 1");

        changeTo("a", "c");
        changeTo("a");
        assertThat(pushes()).containsExactly("push 1: 2 CREATION c, 3 DELETION c to 3 of 3");
        assertThat(pushes()).isEmpty();
    }

    @Test
    void anInventorySubscriptionGetsTheWholeInventoryAfterEachChange() {
        ask(subscription(1, 0));
        changeTo("a", "b", "c");

        assertThat(pushes()).containsExactly("push 1: a b c at 1");
        assertThat(pushes()).isEmpty();
    }

    @Test
    void aTargetedSubscriptionHearsOnlyOfItsTargets() {
        ask(subscription(1, 1, "b"));
        ask(subscription(2, 0, "b", "a"));

        changeTo("a", "b", "c");
        assertThat(pushes()).isEmpty();

        changeTo("a", "c", "d");
        assertThat(pushes()).containsExactly("push 1: 2 DELETION b to 3 of 3", "push 2: a at 3");
    }

    @Test
    void theRestOfAPartialListIsPushedWithoutAnotherChange() {
        responder = Responder.start(Dialect.RFC_8412, SMALL);
        changeTo("c", "d", "e");

        assertThat(describe(ask(subscription(1, 1)))).endsWith("to 2 of 5");
        assertThat(pushes()).containsExactly("push 1: 3 CREATION c, 4 CREATION d to 4 of 5");
        assertThat(pushes()).containsExactly("push 1: 5 CREATION e to 5 of 5");
        assertThat(pushes()).isEmpty();
    }

    @Test
    void aNewEpochIsPushedAndItsEventsCountFromOne() {
        changeTo("a");
        ask(subscription(1, 2));

        log = EventLog.baseline(EPOCH + 1, packages("a"));
        assertThat(take(responder.fulfil(new SoftwareState.Known(log))))
                .containsExactly(new Reply(VALIDATOR, new EventsResponse(true, false, 1, EPOCH + 1, 0, 0, List.of())));

        changeTo("a", "z");
        assertThat(pushes()).containsExactly("push 1: 1 CREATION z to 1 of 1");
    }

    @Test
    void holdsSixtyFourSubscriptionsFulfilsEachApartAndDeniesOneMore() {
        LongStream.rangeClosed(1, 64).forEach(id -> ask(subscription(id, 1)));

        assertThat(ask(subscription(65, 1)))
                .isEqualTo(new CollectorError.SubscriptionDenied(65, "the limit is 64 subscriptions"));
        changeTo("a");
        assertThat(pushes())
                .isEqualTo(LongStream.rangeClosed(1, 64)
                        .mapToObj(id -> "push " + id + ": 1 DELETION b to 1 of 1")
                        .toList());
    }

    @Test
    void eachValidatorSeesAndClearsOnlyItsOwnSubscriptions() {
        ask(subscription(1, 1, "a"));
        ask(subscription(2, 0));
        ask(OTHER_VALIDATOR, subscription(1, 1), new SoftwareState.Known(log));
        assertThat(status()).containsExactly(subscription(1, 1, "a"), subscription(2, 0));

        assertThat(describe(ask(new SoftwareRequest(true, false, true, 3, 0, List.of()))))
                .isEqualTo("answer 3: a b at 0");

        assertThat(status()).isEmpty();
        changeTo("b");
        assertThat(take(responder.fulfil(new SoftwareState.Known(log))))
                .extracting(Reply::validatorId)
                .containsExactly(OTHER_VALIDATOR);
    }

    @Test
    void clearingComesBeforeSubscribingAndSoMakesRoom() {
        responder = Responder.start(Dialect.RFC_8412, SMALL);
        LongStream.rangeClosed(1, 8).forEach(id -> ask(subscription(id, 1)));

        ask(clearAndSubscribe(9));

        assertThat(status()).containsExactly(clearAndSubscribe(9));
    }

    @Test
    void aRequestThatFailsNeitherClearsNorSubscribes() {
        ask(subscription(1, 1));

        assertThat(ask(VALIDATOR, clearAndSubscribe(2), BROKEN)).isEqualTo(new CollectorError.Failed(2, "no database"));
        assertThat(status()).containsExactly(subscription(1, 1));
    }

    @Test
    void reusingASubscriptionIdIsAnErrorAndTheSubscriptionStays() {
        ask(subscription(1, 1));

        assertThat(ask(clearAndSubscribe(1))).isInstanceOf(CollectorError.SubscriptionIdReuse.class);
        assertThat(status()).containsExactly(subscription(1, 1));
    }

    @Test
    void anInventoryThatIsTooLargeIsRefusedWithTheLimit() {
        responder = Responder.start(Dialect.RFC_8412, SMALL);
        changeTo("a", "b", "c", "d", "e");

        assertThat(ask(subscription(1, 0)))
                .isEqualTo(new CollectorError.ResponseTooLarge(1, 125, "the response would take 137 bytes"));
        assertThat(status()).isEmpty();
    }

    @Test
    void aSubscriptionThatCannotBeFulfilledEndsAloneWithItsCause() {
        responder = Responder.start(Dialect.RFC_8412, SMALL);
        ask(subscription(1, 0));
        ask(subscription(2, 0, "e"));
        changeTo("a", "b", "c", "d", "e");

        List<Reply> replies = take(responder.fulfil(new SoftwareState.Known(log)));

        assertThat(replies.get(0).attribute())
                .isEqualTo(new CollectorError.FulfillmentFailed(
                        1, new CollectorError.ResponseTooLarge(1, 125, "the response would take 137 bytes")));
        assertThat(describe(replies.get(1).attribute())).isEqualTo("push 2: e at 3");
        assertThat(status()).containsExactly(subscription(2, 0, "e"));
    }

    @Test
    void aSourceThatFailsIsPushedAsAFulfillmentError() {
        ask(subscription(1, 1));

        assertThat(take(responder.fulfil(BROKEN)))
                .extracting(Reply::attribute)
                .containsExactly(new CollectorError.FulfillmentFailed(1, new CollectorError.Failed(1, "no database")));
        assertThat(status()).isEmpty();
    }

    @Test
    void pushesThatDoNotFitOneMessageTogetherFollowInTheNext() {
        responder = Responder.start(Dialect.RFC_8412, SMALL);
        ask(subscription(1, 0));
        ask(subscription(2, 0));
        changeTo("a", "b", "c");

        assertThat(pushes()).containsExactly("push 1: a b c at 1");
        assertThat(pushes()).containsExactly("push 2: a b c at 1");
    }

    @Test
    void sourceMetadataDescribesEverySourceIdentifier() {
        SourceMetadataResponse response = (SourceMetadataResponse) ask(new SourceMetadataRequest());

        assertThat(response.sources())
                .extracting(source -> source.id() + " " + source.metadata())
                .containsExactly(
                        "1 Packages in the dpkg database",
                        "2 Packages in the rpm database",
                        "3 Packages in the apk database",
                        "4 SWID and CoSWID tag files");
    }

    private static SoftwareRequest request(long id, long earliestEid, String... targets) {
        return new SoftwareRequest(false, false, false, id, earliestEid, List.of(targets));
    }

    private static SoftwareRequest subscription(long id, long earliestEid, String... targets) {
        return new SoftwareRequest(false, true, false, id, earliestEid, List.of(targets));
    }

    private static SoftwareRequest clearAndSubscribe(long id) {
        return new SoftwareRequest(true, true, true, id, 1, List.of());
    }

    private SwimaAttribute ask(SwimaAttribute request) {
        return ask(VALIDATOR, request, new SoftwareState.Known(log));
    }

    private SwimaAttribute ask(int validatorId, SwimaAttribute request, SoftwareState softwareState) {
        List<Reply> replies = take(responder.answer(validatorId, List.of(request), softwareState));
        assertThat(replies).extracting(Reply::validatorId).containsExactly(validatorId);
        return replies.get(0).attribute();
    }

    private List<SoftwareRequest> status() {
        return ((SubscriptionStatusResponse) ask(new SubscriptionStatusRequest())).subscriptions();
    }

    private List<String> pushes() {
        return take(responder.fulfil(new SoftwareState.Known(log))).stream()
                .map(reply -> describe(reply.attribute()))
                .toList();
    }

    private List<Reply> take(Step step) {
        responder = step.next();
        return step.replies();
    }

    private void changeTo(String... names) {
        log = log.with(log.changesTo(SourceKind.DPKG, packages(names), Instant.EPOCH));
    }

    private static List<Evidence> packages(String... names) {
        return Arrays.stream(names)
                .map(name -> new Evidence(SourceKind.DPKG, "1", 0, name, "", record(name)))
                .toList();
    }

    private static Bytes record(String name) {
        return Bytes.utf8("<" + name);
    }

    private static String describe(SwimaAttribute attribute) {
        if (attribute instanceof InventoryResponse inventory) {
            List<String> names =
                    inventory.entries().stream().map(SoftwareEntry::softwareId).toList();
            return (inventory.fulfillment() ? "push " : "answer ") + inventory.requestId() + ": "
                    + String.join(" ", names) + " at " + inventory.lastEid();
        }
        EventsResponse list = (EventsResponse) attribute;
        List<String> events = list.events().stream()
                .map(event ->
                        event.eid() + " " + event.action() + " " + event.entry().softwareId())
                .toList();
        return (list.fulfillment() ? "push " : "answer ") + list.requestId() + ": " + String.join(", ", events) + " to "
                + list.lastConsultedEid() + " of " + list.lastEid();
    }
}
