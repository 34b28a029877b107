package io.muster.agent.collector;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.agent.broker.Outgoing;
import io.muster.agent.events.SoftwareState;
import io.muster.agent.events.SoftwareTracker;
import io.muster.agent.host.StateDirectory;
import io.muster.agent.source.Source;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.swima.Dialect;
import io.muster.protocol.swima.EventsResponse;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The collector as a validator sees it, in literal bytes. */
class SwimaCollectorTest {
    private static final int VALIDATOR = 2;
    private static final String MESSAGE_HEADER = "01000000 00000009";
    private static final String SUBSCRIBE_TO_EVENTS = "60000000 00000005 00000001";

    private ScratchSystem system;
    private StateDirectory state;
    private SoftwareTracker tracker;
    private SwimaCollector collector;
    private String epoch;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        system = new ScratchSystem(directory).install("a", "1");
        state = StateDirectory.open(system.beside("state"));
        tracker = SoftwareTracker.open(system.root(), Source.under(system.root(), List.of()), state, notice -> {});
        epoch = "%08x".formatted(((SoftwareState.Known) tracker.refresh()).log().epoch());
        collector = new SwimaCollector(Dialect.RFC_8412, tracker);
    }

    @AfterEach
    void stop() throws IOException {
        collector.close();
        state.close();
    }

    @Test
    void answersWithAnIdentifierInventoryAndIgnoresReservedFlags() {
        assertThat(collector.type()).isEqualTo(new PaType(0, 9));
        assertThat(collector.begin()).isEmpty();
        assertThat(answers(request(13, "3f000000 fffffffe 00000000")))
                .containsExactly(attribute(
                        14,
                        "00000001 fffffffe" + epoch + "00000000 00000001 00000000 01 00" + text("muster__deb_a_1_amd64")
                                + "0000"));
    }

    @Test
    void answersATargetedRequestOfTheDraftWithCreatorUniqueIdAndInstance() {
        collector = new SwimaCollector(Dialect.DRAFT_2016, tracker);
        String tagId = text("muster") + text("deb_a_1_amd64");

        assertThat(answers(request(17, "20000001 00003a76 00000000" + tagId)))
                .containsExactly(attribute(18, "00000001 00003a76" + epoch + "00000000" + tagId + text("dpkg:1")));
    }

    @ParameterizedTest
    @CsvSource({
        "RFC_8412, 13, 20000000 00000001 00000000, 14",
        "RFC_8412, 13, 20000000 00000001 00000001, 15",
        "RFC_8412, 13, 00000000 00000001 00000000, 16",
        "RFC_8412, 13, 00000000 00000001 00000001, 17",
        "RFC_8412, 18, '', 19",
        "RFC_8412, 20, '', 21",
        "DRAFT_2016, 17, 20000000 00000001 00000000, 18",
        "DRAFT_2016, 17, 20000000 00000001 00000001, 19",
        "DRAFT_2016, 17, 00000000 00000001 00000000, 20",
        "DRAFT_2016, 17, 00000000 00000001 00000001, 21",
        "DRAFT_2016, 22, '', 23"
    })
    void eachRequestGetsOneResponseOfItsType(Dialect dialect, long type, String value, long responseType) {
        collector = new SwimaCollector(dialect, tracker);
        system.install("b", "1");

        assertThat(answers(request(type, value)))
                .extracting(Attribute::type)
                .containsExactly(AttributeType.ietf(responseType));
    }

    @Test
    void aDraftCollectorSaysThatItDoesNotSupportTheRfcRequest() {
        collector = new SwimaCollector(Dialect.DRAFT_2016, tracker);

        assertThat(answers(request(13, SUBSCRIBE_TO_EVENTS)))
                .containsExactly(attribute(8, "00000000 00000003" + MESSAGE_HEADER + "80000000 0000000d"));
    }

    @ParameterizedTest
    @CsvSource({"RFC_8412, 13, 00000004", "DRAFT_2016, 17, 00000020"})
    void anUnreadableSourceIsAnErrorWithTheDialectsCode(Dialect dialect, long type, String code) {
        collector = new SwimaCollector(dialect, tracker);
        system.write("var/lib/dpkg/status", "garbage");

        Attribute error = answers(request(type, SUBSCRIBE_TO_EVENTS)).get(0);

        assertThat(error.value().slice(0, 12)).isEqualTo(Bytes.fromHex("00000000" + code + "00000005"));
        assertThat(error.value().toUtf8()).contains("var/lib/dpkg/status line 1");
    }

    @Test
    void aMalformedRequestGetsItsOffsetAndNoPartOfTheMessageIsActedOn() {
        assertThat(answers(request(13, SUBSCRIBE_TO_EVENTS), request(13, "00000000 0000")))
                .containsExactly(attribute(8, "00000000 00000001" + MESSAGE_HEADER + "00000030"));
        assertThat(answers(request(18, ""))).containsExactly(attribute(19, "00000000"));
    }

    @Test
    void anotherVersionOfPaTncGetsVersionNotSupported() {
        assertThat(attributes(collector.receive(VALIDATOR, Bytes.fromHex("02000000 00000009"))))
                .containsExactly(attribute(8, "00000000 00000002 02000000 00000009 01010000"));
    }

    @Test
    void responsesErrorsAndSkippableAttributesAreIgnored() {
        assertThat(answers(request(14, "ff"), request(17, ""), request(8, "ff"), attribute(99, "")))
                .isEmpty();
    }

    @Test
    void aPushGoesToTheSubscriberWithTheFlagAndTheTimeOfTheChange() {
        answers(request(13, SUBSCRIBE_TO_EVENTS));
        Instant before = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        system.remove("a");
        tracker.refresh();

        Bytes push = attributes(collector.changes()).get(0).value();

        Instant time = ((EventsResponse) Dialect.RFC_8412.decode(15, push).orElseThrow())
                .events()
                .get(0)
                .time();
        assertThat(time).isBetween(before, Instant.now());
        assertThat(push)
                .isEqualTo(Bytes.fromHex("80000001 00000005" + epoch + "00000001 00000001 00000001"
                        + Bytes.utf8(time.toString()).toHex() + "00000001 00000000 01 02"
                        + text("muster__deb_a_1_amd64") + "0000"));
    }

    @Test
    void subscriptionsEndWithTheConnection() {
        answers(request(13, SUBSCRIBE_TO_EVENTS));
        collector.disconnected();
        system.remove("a");
        tracker.refresh();

        assertThat(collector.changes()).isEmpty();
    }

    @Test
    void onceAFailedSourceIsMendedTheValidatorIsInvitedToAskAgain() {
        answers(request(13, SUBSCRIBE_TO_EVENTS));
        system.write("var/lib/dpkg/status", "garbage");
        tracker.refresh();
        assertThat(attributes(collector.changes())).extracting(Attribute::type).containsExactly(AttributeType.ietf(8));

        system.install("a", "1");
        tracker.refresh();

        assertThat(collector.changes()).hasSize(1);
        assertThat(collector.changes()).isEmpty();
    }

    private List<Attribute> answers(Attribute... requests) {
        return attributes(collector.receive(VALIDATOR, new PaMessage(9, List.of(requests)).encode()));
    }

    private static List<Attribute> attributes(List<Outgoing> messages) {
        assertThat(messages).allMatch(message -> message.validatorId() == VALIDATOR);
        return messages.stream()
                .flatMap(message -> PaMessage.decode(message.body()).attributes().stream())
                .toList();
    }

    private static Attribute request(long type, String hex) {
        return new Attribute(AttributeType.ietf(type), true, Bytes.fromHex(hex));
    }

    private static Attribute attribute(long type, String hex) {
        return Attribute.of(AttributeType.ietf(type), Bytes.fromHex(hex));
    }

    private static String text(String ascii) {
        return "%04x".formatted(ascii.length()) + Bytes.utf8(ascii).toHex();
    }
}
