package io.muster.protocol.swima;

import static io.muster.protocol.swima.Dialect.DRAFT_2016;
import static io.muster.protocol.swima.Vectors.assertExactly;
import static io.muster.protocol.swima.Vectors.decode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The examples of the draft's appendix A, mended where they contradict its field tables, and the rest. */
class DraftAttributesTest {
    private static final long REQUEST_ID = 14966;
    private static final long EPOCH = 2122456234;
    private static final String VENDOR = "regid.2013-06.com.vendor";
    private static final String SOME_APP = "someapp-21ec2020-3aea-1069-a2dd-08002b30309d";
    private static final String ANOTHER_APP = "anotherapp-23a52020-3aea-1069-a2dd-0800884d4e21";
    private static final String SOME_APP_FILE =
            "C:\\ProgramData\\Vendor\\regid.2013-06.com.vendor_someapp-21ec2020-3aea-1069.swidtag";
    private static final String COMPANY = "regid.2009-08.com.company";
    private static final String PRODUCT = "24854975-125e-ee3e-98ac-45684248eefa";
    private static final String PRODUCT_FILE =
            "C:\\Program Files\\Company\\OurProduct\\OurProduct_8749-84789200-02.swidtag";

    /** The appendix elides the tag's bytes, so these only have its length. */
    private static final String TAG = "<?xml v" + " ".repeat(1437) + "ion_tag>";

    @Test
    void appendixA21SimpleRequest() {
        assertExactly(
                DRAFT_2016,
                17,
                "20 00 00 00  00 00 3a 76  00 00 00 00",
                new SoftwareRequest(false, false, true, REQUEST_ID, 0, List.of()));
    }

    @Test
    void appendixA22SubscriptionRequestForEvents() {
        assertExactly(
                DRAFT_2016,
                17,
                "60 00 00 00  00 00 3a 76  00 02 cc 3a",
                new SoftwareRequest(false, true, true, REQUEST_ID, 183354, List.of()));
    }

    @Test
    void appendixA23TargetedRequest() {
        assertExactly(
                DRAFT_2016,
                17,
                "00 00 00 02  00 00 3a 76  00 00 00 00  00 18 '%s' 00 2c '%s'  00 18 '%s' 00 2f '%s'"
                        .formatted(VENDOR, SOME_APP, VENDOR, ANOTHER_APP),
                new SoftwareRequest(
                        false,
                        false,
                        false,
                        REQUEST_ID,
                        0,
                        List.of(VENDOR + "__" + SOME_APP, VENDOR + "__" + ANOTHER_APP)));
    }

    @Test
    void appendixA31TagIdentifierEvents() {
        List<SoftwareEvent> events = List.of(
                new SoftwareEvent(
                        183427,
                        Instant.parse("2013-07-21T04:32:16Z"),
                        Action.CREATION,
                        entry(VENDOR + "__" + SOME_APP, SOME_APP_FILE, "")),
                new SoftwareEvent(
                        183428,
                        Instant.parse("2013-07-21T04:32:22Z"),
                        Action.DELETION,
                        entry(COMPANY + "__" + PRODUCT, PRODUCT_FILE, "")));
        assertExactly(
                DRAFT_2016,
                19,
                appendixEvents("00 19"),
                new EventsResponse(true, true, REQUEST_ID, EPOCH, 183428, 183428, events));
    }

    @Test
    void appendixA32TagInventory() {
        assertExactly(
                DRAFT_2016,
                20,
                appendixInventory("00 00 05 ac"),
                new InventoryResponse(false, false, REQUEST_ID, EPOCH, 183428, List.of(entry("", SOME_APP_FILE, TAG))));
    }

    @Test
    void theAppendixAsPrintedIsMalformed() {
        assertThatThrownBy(() -> decode(DRAFT_2016, 19, appendixEvents("00 18")))
                .isInstanceOf(MalformedException.class);
        assertThatThrownBy(() -> decode(DRAFT_2016, 20, appendixInventory("05 ac")))
                .isInstanceOf(MalformedException.class);
    }

    @Test
    void tagIdentifierInventory() {
        assertExactly(
                DRAFT_2016,
                18,
                "00 000002 00000001 00000002 00000003  0001 'a' 0001 'b' 0002 '/1'  0001 'a' 0001 'b' 0002 '/2'",
                new InventoryResponse(false, true, 1, 2, 3, List.of(entry("a__b", "/1", ""), entry("a__b", "/2", ""))));
    }

    @Test
    void tagEvents() {
        SoftwareEvent event =
                new SoftwareEvent(3, Instant.parse("2016-03-21T00:00:00Z"), Action.ALTERATION, entry("", "/1", "<t/>"));
        assertExactly(DRAFT_2016, 21, """
                00 000001 00000001 00000002 00000004 00000003
                00000003 '2016-03-21T00:00:00Z' 03 0002 '/1' 00000004 '<t/>'
                """, new EventsResponse(false, false, 1, 2, 4, 3, List.of(event)));
    }

    @Test
    void subscriptionStatus() {
        assertExactly(DRAFT_2016, 22, "", new SubscriptionStatusRequest());
        assertExactly(
                DRAFT_2016,
                23,
                "00 000001  60 000001 00000007 00000001 0001 'a' 0004 'b__c'",
                new SubscriptionStatusResponse(
                        List.of(new SoftwareRequest(false, true, true, 7, 1, List.of("a__b__c")))));
    }

    @Test
    void whatTheDraftLacksIsRefused() {
        assertThat(DRAFT_2016.decode(13, Bytes.EMPTY)).isEmpty();
        assertThat(DRAFT_2016.decode(24, Bytes.EMPTY)).isEmpty();
        assertThat(DRAFT_2016.canTarget("no-creator")).isFalse();
        assertThatIllegalArgumentException().isThrownBy(() -> DRAFT_2016.encode(new SourceMetadataRequest()));
    }

    private static String appendixEvents(String secondCreatorLength) {
        return """
                80 00 00 02  00 00 3a 76  7e 82 1c aa  00 02 cc 84  00 02 cc 84
                00 02 cc 83 '2013-07-21T04:32:16Z' 01  00 18 '%s' 00 2c '%s' 00 51 '%s'
                00 02 cc 84 '2013-07-21T04:32:22Z' 02  %s '%s' 00 24 '%s' 00 47 '%s'
                """.formatted(VENDOR, SOME_APP, SOME_APP_FILE, secondCreatorLength, COMPANY, PRODUCT, PRODUCT_FILE);
    }

    private static String appendixInventory(String tagLength) {
        return "00 00 00 01  00 00 3a 76  7e 82 1c aa  00 02 cc 84  00 51 '%s' %s '%s'"
                .formatted(SOME_APP_FILE, tagLength, TAG);
    }

    private static SoftwareEntry entry(String softwareId, String instanceId, String tag) {
        return new SoftwareEntry(0, DataModel.SWID_2015, 0, softwareId, instanceId, Bytes.utf8(tag));
    }
}
