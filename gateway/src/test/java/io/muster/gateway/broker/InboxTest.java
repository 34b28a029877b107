package io.muster.gateway.broker;

import static io.muster.gateway.broker.Dialogue.deciding;
import static io.muster.gateway.broker.Dialogue.message;
import static io.muster.protocol.pbtnc.BatchType.CDATA;
import static io.muster.protocol.pbtnc.BatchType.RESULT;
import static io.muster.protocol.pbtnc.BatchType.SDATA;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeType;
import io.muster.protocol.patnc.NextSegment;
import io.muster.protocol.patnc.PaError;
import io.muster.protocol.patnc.SegmentEnvelope;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.Role;
import io.muster.schemas.Result;
import io.muster.schemas.internal.PostureMessage;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InboxTest {
    private static final Attribute INVENTORY = Attribute.of(AttributeType.ietf(14), Bytes.utf8("twelve bytes"));
    private static final Bytes OVERLONG = Bytes.fromHex("01000000 00000007 00000000 00000002 000000ff");

    private final Dialogue dialogue = new Dialogue();

    @Test
    void theValidatorSeesASegmentedAttributeWhole() {
        List<SegmentEnvelope> segments = SegmentEnvelope.split(INVENTORY, 4, 10);
        for (SegmentEnvelope segment : segments.subList(0, 2)) {
            assertThat(dialogue.receive(CDATA, message(PaType.SWIMA, segment.toAttribute()))
                            .sentAttributes(SDATA))
                    .containsExactly(new NextSegment(4, false).toAttribute());
        }
        dialogue.receive(CDATA, message(PaType.SWIMA, segments.get(2).toAttribute()));

        assertThat(heard().getAttributes()).singleElement().satisfies(whole -> {
            assertThat(whole.getType()).isEqualTo(14);
            assertThat(Bytes.copyOf(whole.getValue())).isEqualTo(INVENTORY.value());
        });
    }

    @Test
    void aSegmentThatDoesNotComeIsAFault() {
        dialogue.receive(CDATA, message(PaType.SWIMA, firstSegment(1))).receive(CDATA);
        assertThat(heard().getFault()).contains("PA-TNC: the segment at offset 10 did not come");
    }

    @Test
    void aSegmentedAttributeHasUpTo64Mib() {
        dialogue.receive(CDATA, announcing(64 << 20)).sent(SDATA);

        Dialogue over = new Dialogue().receive(CDATA, announcing((64 << 20) + 1));
        assertThat(over.question().messages().get(0).getFault().orElseThrow())
                .contains("length is 67108865 but must be from 12 to 67108864");
    }

    @Test
    void aMalformedMessageGetsItsErrorWithTheOffset() {
        dialogue.receive(CDATA, new PbPa(PaType.OPERATING_SYSTEM, 1, PbPa.ANY, false, OVERLONG));

        assertThat(heard().getFault().orElseThrow()).contains("offset 16");
        assertThat(dialogue.answer(deciding(Result.ERROR)).sentAttributes(RESULT))
                .containsExactly(PaError.invalidParameter(OVERLONG, 16).toAttribute());
    }

    @Test
    void aSwimaCollectorIsSentNoError() {
        dialogue.receive(CDATA, new PbPa(PaType.SWIMA, 1, PbPa.ANY, false, OVERLONG));

        assertThat(heard().getFault().orElseThrow()).contains("offset 16");
        assertThat(dialogue.answer(deciding(Result.ERROR)).sentAttributes(RESULT))
                .isEmpty();
    }

    @Test
    void anUnsupportedMandatoryAttributeVoidsItsMessage() {
        Attribute mandatory = new Attribute(new AttributeType(99, 1), true, Bytes.EMPTY);
        PbPa message = message(PaType.OPERATING_SYSTEM, INVENTORY, mandatory);
        dialogue.receive(CDATA, message);

        assertThat(heard().getAttributes()).isEmpty();
        assertThat(dialogue.answer(deciding(Result.ERROR)).sentAttributes(RESULT))
                .containsExactly(PaError.attributeTypeNotSupported(message.body(), mandatory)
                        .toAttribute());
    }

    @Test
    void otherSubtypesAreIgnored() {
        dialogue.receive(CDATA, new PbPa(new PaType(0, 5), 1, PbPa.ANY, false, OVERLONG));
        assertThat(dialogue.question().messages()).isEmpty();
    }

    @Test
    void aRoundHasUpTo16SegmentedAttributes() {
        assertThat(dialogue.receive(CDATA, transfers(16)).sentAttributes(SDATA)).hasSize(16);
        assertThat(new Dialogue().receive(CDATA, transfers(17)).closedFor()).contains("more than 16 segmented");
    }

    @Test
    void aRoundHasUpTo4096Attributes() {
        PbPa full = message(PaType.SWIMA, Collections.nCopies(1024, INVENTORY).toArray(Attribute[]::new));
        PbPa oneMore = message(PaType.SWIMA, INVENTORY);

        assertThat(dialogue.receive(CDATA, full, full, full, full).question().messages())
                .hasSize(4);
        assertThat(new Dialogue()
                        .receive(CDATA, full, full, full, full, oneMore)
                        .closedFor())
                .contains("4096 attributes");
    }

    @Test
    void aRoundHasUpTo65Mib() {
        Batch batch = new Batch(Role.CLIENT, CDATA, List.of());
        assertThat(new PostureBroker().receive(batch, 65 << 20)).singleElement().isInstanceOf(Action.Ask.class);
        assertThat(new PostureBroker().receive(batch, (65 << 20) + 1))
                .singleElement()
                .isInstanceOf(Action.Close.class);
    }

    private PostureMessage heard() {
        assertThat(dialogue.question().messages()).hasSize(1);
        return dialogue.question().messages().get(0);
    }

    private static Attribute firstSegment(int baseId) {
        return SegmentEnvelope.split(INVENTORY, baseId, 10).get(0).toAttribute();
    }

    private static PbPa transfers(int count) {
        return message(
                PaType.SWIMA,
                IntStream.range(0, count).mapToObj(InboxTest::firstSegment).toArray(Attribute[]::new));
    }

    private static PbPa announcing(int length) {
        Bytes header = Bytes.fromHex("00000000 00000010 %08x".formatted(length));
        return message(PaType.SWIMA, new SegmentEnvelope(1, true, true, header).toAttribute());
    }
}
