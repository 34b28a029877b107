package io.muster.validator.swima;

import static io.muster.schemas.Result.COMPLIANT;
import static io.muster.schemas.Result.NONCOMPLIANT;
import static io.muster.schemas.Result.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.protocol.Bytes;
import io.muster.protocol.swima.Action;
import io.muster.protocol.swima.CollectorError;
import io.muster.protocol.swima.DataModel;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SwimaAttribute;
import io.muster.schemas.internal.PostureAttribute;
import io.muster.schemas.internal.PostureMessage;
import io.muster.schemas.internal.PromptKind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers as strongSwan's collector gives them. Its recordings are replayed end to end. */
class StrongSwanTest {
    private static final long FIXED_EPOCH = 0x11223344;
    private static final String TELNETD = "strongswan.org__Debian_12-x86_64-telnetd-1~0.17";

    private final Site site = new Site();
    private final Machine machine = new Machine();

    @Test
    void withoutAnEventDatabaseEachContactIsAWholeInventory() {
        Connection first = Connection.open(site, machine).answer(inventory(1, FIXED_EPOCH, tag("bash"), tag("curl")));
        Connection second =
                Connection.open(site, machine).answer(inventory(1, FIXED_EPOCH, tag("bash"), tag("telnetd")));

        assertThat(List.of(first.result(), second.result())).containsExactly(COMPLIANT, NONCOMPLIANT);
        assertThat(second.takeAsked()).containsExactly("inventory");
        assertThat(site.storedSoftware()).containsExactly("bash 1", "telnetd 1");
    }

    @Test
    void anInventoryBesideAnErrorCounts() {
        Connection.open(site, machine)
                .answer(inventory(1, 7, tag("bash"), tag("curl")))
                .stall();
        Connection connection = Connection.open(site, machine);

        connection.answer(new CollectorError.Failed(1, "fallback"), inventory(1, FIXED_EPOCH, tag("telnetd")));

        assertThat(connection.result()).isEqualTo(NONCOMPLIANT);
    }

    @Test
    void eventsBesideADeniedSubscriptionCount() {
        Connection connection = Connection.open(site, machine).answer(inventory(1, 7, tag("bash"), tag("curl")));

        connection.answer(new CollectorError.SubscriptionDenied(2, ""), events(2, 1));

        assertThat(connection.takeAsked()).containsExactly("inventory", "identifier events from 2");
        assertThat(connection.result()).isEqualTo(COMPLIANT);
        assertThat(site.currentVerdict().getFacts()).containsEntry("subscribed", "false");
    }

    @Test
    void aPushWithoutTheFlagSharesAnEidAndHasItsTagsFetched() {
        Connection connection = subscribed();

        connection.push(
                events(2, 2, event(Action.CREATION, TELNETD, 820), event(Action.DELETION, Machine.id("curl"), 12)));
        assertThat(connection.takeAsked()).containsExactly("targets [" + TELNETD + "]");
        SoftwareEntry tag = new SoftwareEntry(
                0, DataModel.SWID_2015, 1, TELNETD, "", tag("telnetd").record());
        connection.answer(new InventoryResponse(false, false, 3, 7, 2, List.of(tag)));

        assertThat(connection.result()).isEqualTo(NONCOMPLIANT);
        assertThat(site.storedSoftware()).containsExactly("bash 1", "telnetd 1");
        assertThat(site.history).containsExactly("2 DELETED example.org__curl", "2 CREATED " + TELNETD);
    }

    @Test
    void aNameIsNeverGuessedFromAnIdentifier() {
        Connection connection = subscribed().push(events(2, 2, event(Action.CREATION, TELNETD, 820)));

        connection.answer(new InventoryResponse(false, false, 3, 7, 2, List.of()));

        assertThat(connection.result()).isEqualTo(UNKNOWN);
        assertThat(site.storedSoftware()).contains(TELNETD);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a b", "a;b", "a|b", "a&b", "a$b", "a`b", "a>b", "a*", "a(b)", "a'b", "a\"b", "a\\b", "a\nb", "-a"
            })
    void anIdentifierThatAShellWouldReadIsNeverATarget(String softwareId) {
        Connection connection = subscribed();

        connection.prompt(PromptKind.INVENTORY, softwareId).answer(inventory(3, 7, tag("bash"), tag("curl")));
        connection.push(events(2, 2, event(Action.CREATION, softwareId, 820)));

        assertThat(connection.takeAsked()).containsExactly("inventory", "inventory");
    }

    @Test
    void eachMessageHoldsOneAttributeAndOnlyRequestsMustNotBeSkipped() {
        Connection connection = Connection.open(site, machine).answer(inventory(1, 7, tag("bash"), tag("curl")));

        assertThat(connection.reply().getMessages())
                .allSatisfy(message -> assertThat(message.getAttributes()).hasSize(1))
                .flatMap(PostureMessage::getAttributes)
                .extracting(PostureAttribute::getType, PostureAttribute::getNoSkip)
                .containsExactly(tuple(13L, true), tuple(20L, false));
    }

    @Test
    void theRequestThatSubscribesDoesNotAlsoClear() {
        Connection connection = Connection.open(site, machine).answer(inventory(1, 7, tag("bash"), tag("curl")));

        PostureAttribute request =
                connection.reply().getMessages().get(0).getAttributes().get(0);
        assertThat(Bytes.copyOf(request.getValue()).get(0))
                .as("Subscribe and Result Type, without Clear Subscriptions")
                .isEqualTo(0x60);
    }

    private Connection subscribed() {
        Connection connection = Connection.open(site, machine)
                .answer(inventory(1, 7, tag("bash"), tag("curl")))
                .answer(events(2, 1));
        connection.takeAsked();
        return connection;
    }

    private static SoftwareEntry tag(String name) {
        return Machine.tagged(name, 1, 0);
    }

    private static SoftwareEvent event(Action action, String softwareId, long recordId) {
        return new SoftwareEvent(
                2, null, action, new SoftwareEntry(recordId, DataModel.SWID_2015, 1, softwareId, "", Bytes.EMPTY));
    }

    private static SwimaAttribute inventory(long requestId, long epoch, SoftwareEntry... entries) {
        return new InventoryResponse(false, false, requestId, epoch, 1, List.of(entries));
    }

    private static SwimaAttribute events(long requestId, long lastEid, SoftwareEvent... events) {
        return new EventsResponse(false, true, requestId, 7, lastEid, lastEid, List.of(events));
    }
}
