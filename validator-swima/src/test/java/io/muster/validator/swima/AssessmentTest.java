package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.NONCOMPLIANT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.muster.protocol.Bytes;
import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareRequest;
import io.muster.schemas.Finding;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.PromptKind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Conversations in which nothing goes wrong. */
class AssessmentTest {
    private final Site site = new Site();
    private final Machine machine = new Machine().install("bash", 5).install("curl", 7);

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void firstContactFetchesTheRecordsAndSubscribes(Dialect dialect) {
        machine.dialect = dialect;

        Connection connection = Connection.assessed(site, machine);

        assertThat(connection.takeAsked()).containsExactly("inventory", "events from 3");
        assertThat(connection.decision().getAccess()).isEqualTo(Access.ALLOWED);
        assertThat(machine.isSubscribed()).isTrue();
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 7");
        assertThat(site.history).isEmpty();
        assertThat(site.currentVerdict().getFacts())
                .containsEntry("dialect", dialect == Dialect.RFC_8412 ? "rfc8412" : "draft-2016");
    }

    @Test
    void theFirstRequestIsInRfc8412AndMustNotBeSkipped() {
        PostureMessage message =
                Connection.open(site, machine).reply().getMessages().get(0);

        assertThat(message.getAttributes())
                .containsExactly(new PostureAttribute(
                        0,
                        13L,
                        true,
                        Bytes.fromHex("00000000 00000001 00000000").asBuffer()));
    }

    @Test
    void theVerdictSaysWhatWasJudgedByWhichPolicyAndWhy() {
        Connection connection = Connection.assessed(site, machine.install("telnetd", 1));

        Verdict verdict = site.currentVerdict();
        assertThat(verdict.getSubject()).isEqualTo("3 software records");
        assertThat(verdict.getPolicyVersion()).isEqualTo(2);
        assertThat(verdict.getFindings()).map(Finding::getRule).containsExactly("no-telnet");
        assertThat(verdict.getFacts())
                .contains(
                        entry("osProduct", "Debian"),
                        entry("osVersion", "12"),
                        entry("deviceId", "device-1"),
                        entry("epoch", "2147483649"),
                        entry("lastEid", "3"),
                        entry("subscribed", "true"),
                        entry("source.1", "packages"));
        assertThat(connection.decision())
                .isEqualTo(new Decision(
                        verdict.getId(),
                        NONCOMPLIANT,
                        Access.RESTRICTED,
                        verdict.getFindings().get(0).getMessage(),
                        List.of("Remove it.")));
    }

    @ParameterizedTest
    @EnumSource(Dialect.class)
    void aPushIsJudgedWithoutARoundTrip(Dialect dialect) {
        machine.dialect = dialect;
        Connection connection = Connection.assessed(site, machine);

        machine.install("telnetd", 1).install("curl", 8);
        assertThat(connection.push().result()).isEqualTo(NONCOMPLIANT);
        machine.remove("telnetd");
        assertThat(connection.push().result()).isEqualTo(COMPLIANT);

        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 8");
    }

    @Test
    void aReconnectFetchesOnlyTheEventsSinceTheCheckpoint() {
        Connection.assessed(site, machine);
        machine.install("telnetd", 1).remove("telnetd");
        site.swapValidator();

        assertThat(Connection.assessed(site, machine).takeAsked()).containsExactly("events from 3");
        assertThat(site.history).containsExactly("3 CREATED example.org__telnetd", "4 DELETED example.org__telnetd");
    }

    @Test
    void aCollectorThatNeverGaveATagIsAskedForOneOnAReconnect() {
        machine.withholdsTags = true;
        Connection.assessed(site, machine);

        assertThat(Connection.assessed(site, machine).takeAsked())
                .containsExactly("events from 3", "targets [example.org__bash]");
    }

    @Test
    void onceItGivesThatTagItIsAskedForTheRest() {
        machine.install("telnetd", 1).withholdsTags = true;
        Connection.assessed(site, machine);
        machine.withholdsTags = false;

        Connection connection = Connection.assessed(site, machine);

        assertThat(connection.takeAsked())
                .containsExactly(
                        "events from 4",
                        "targets [example.org__bash]",
                        "targets [example.org__curl, example.org__telnetd]");
        assertThat(connection.decision().getAccess()).isNotEqualTo(Access.ALLOWED);
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 7", "telnetd 1");
    }

    @Test
    void aPartialListIsFollowedUpBeforeAnyVerdict() {
        Connection.assessed(site, machine);
        machine.eventsPerResponse = 2;
        machine.install("a", 1).install("b", 1).install("c", 1).install("d", 1).install("telnetd", 1);

        assertThat(Connection.assessed(site, machine).takeAsked())
                .containsExactly("events from 3", "events from 5", "events from 7");
        assertThat(site.verdicts).map(Verdict::getResult).containsExactly(COMPLIANT, NONCOMPLIANT);
    }

    @Test
    void eventsGoByEidWhateverTheirPositionAndTimeAndAnUnknownActionIsNoGap() {
        Connection connection = Connection.assessed(site, machine);
        SoftwareEntry telnetd = Machine.tagged("telnetd", 1, 9);
        List<SoftwareEvent> events = List.of(
                new SoftwareEvent(5, Instant.EPOCH, Action.DELETION, telnetd),
                new SoftwareEvent(4, null, Action.RESERVED, Machine.tagged("bash", 6, 1)),
                new SoftwareEvent(3, Instant.EPOCH.plusSeconds(60), Action.CREATION, telnetd));

        connection.push(
                new EventsResponse(true, false, connection.lastAsked().requestId(), machine.epoch(), 5, 5, events));

        assertThat(connection.result()).isEqualTo(COMPLIANT);
        assertThat(site.history).containsExactly("3 CREATED example.org__telnetd", "5 DELETED example.org__telnetd");
    }

    @Test
    void anOperatorCanAskForTheWholeInventory() {
        Connection connection = Connection.assessed(site, machine);
        connection.takeAsked();

        assertThat(connection.prompt(PromptKind.INVENTORY).finish().takeAsked()).containsExactly("inventory");
        machine.install("telnetd", 1);
        assertThat(connection.push().result()).isEqualTo(NONCOMPLIANT);
    }

    @Test
    void anOperatorCanAskForSomeRecords() {
        Connection connection = Connection.assessed(site, machine).prompt(PromptKind.INVENTORY, Machine.id("curl"));
        SoftwareRequest request = connection.lastAsked();

        connection.answer(new InventoryResponse(
                false, false, request.requestId(), machine.epoch(), 2, List.of(Machine.tagged("curl", 9, 2))));

        assertThat(request.targets()).containsExactly("example.org__curl");
        assertThat(connection.result()).isEqualTo(COMPLIANT);
        assertThat(site.storedSoftware()).containsExactly("bash 5", "curl 9");
    }

    @Test
    void aConnectedEndpointGivesItsWholeInventoryDaily() {
        Connection connection = Connection.assessed(site, machine);
        connection.takeAsked();
        Duration wait = Duration.between(
                site.currentVerdict().getTime(),
                connection.reply().getReassessAt().orElseThrow());

        site.pass(wait.plusMillis(1));

        assertThat(wait).isBetween(Duration.ofHours(22), Duration.ofHours(24));
        assertThat(connection.prompt(PromptKind.REASSESS).finish().takeAsked()).containsExactly("inventory");
    }

    @Test
    void anUnreadableRecordOrAnUnknownDataModelIsKeptAsItCame() {
        site.judge = Site.LENIENT;
        Connection connection = Connection.open(site, machine);
        List<SoftwareEntry> entries = List.of(
                new SoftwareEntry(1, DataModel.SWID_2015, 1, "broken", "", Bytes.utf8("<Software")),
                new SoftwareEntry(
                        2,
                        new DataModel(99, 200),
                        1,
                        "foreign",
                        "",
                        Machine.tagged("a", 1, 1).record()));

        connection
                .answer(new InventoryResponse(false, false, 1, machine.epoch(), 2, entries))
                .finish();

        assertThat(connection.result()).isEqualTo(COMPLIANT);
        assertThat(site.storedSoftware()).containsExactly("broken", "foreign");
        assertThat(site.reports.get(0).getContents())
                .map(content -> Bytes.copyOf(content.getContent()))
                .containsExactly(entries.get(0).record(), entries.get(1).record());
    }

    @Test
    void oneValidatorKeepsTheSubscriptionsOfManyEndpointsApart() {
        List<Machine> machines = IntStream.range(0, 300)
                .mapToObj(version -> new Machine().install("app", version))
                .toList();
        List<Connection> connections = IntStream.range(0, 300)
                .mapToObj(i -> new Connection(site, machines.get(i), "endpoint-" + i))
                .map(connection -> connection.send(connection.opening()).finish())
                .toList();

        // All share one identifier, which must not make them share its tag.
        site.judge = Site.judge(3, "software: [{id: new-app, require: {name: app, version: '>= 100'}}]");
        for (int i = 0; i < 300; i++) {
            machines.get(i).install("bash", 5);
            assertThat(connections.get(i).push().result()).isEqualTo(i >= 100 ? COMPLIANT : NONCOMPLIANT);
        }
    }
}
