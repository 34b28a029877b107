package io.muster.protocol.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pttls.Frame;
import io.muster.protocol.pttls.Login;
import io.muster.protocol.pttls.PtMessage;
import io.muster.protocol.swima.EventsResponse;
import io.muster.protocol.swima.InventoryResponse;
import io.muster.protocol.swima.SoftwareEntry;
import io.muster.protocol.swima.SoftwareEvent;
import io.muster.protocol.swima.SoftwareResponse;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Exchanges recorded from strongSwan 6.0.6, against the values that came with them. */
class RecordingsTest {
    private static final List<String> RECORDINGS = List.of(
            "a-inventory-cert",
            "b-inventory-sasl-plain",
            "c-targeted-tags",
            "d-events",
            "e-subscription",
            "f1-segmented-small",
            "f2-segmented-default-size",
            "g1-error-no-events",
            "g2-error-subscription-denied",
            "g3-error-wrong-password",
            "h-packages-quarantine",
            "i-scripted-server-requests");

    @ParameterizedTest
    @FieldSource("RECORDINGS")
    void everyFieldDecodesToItsExpectedValue(String recording) throws Exception {
        JsonNode expected = expected(recording);
        Transcript transcript = new Transcript();
        for (JsonNode message : expected.get("messages")) {
            String file = message.get("file").asText();
            assertHolds(message, transcript.describe(Frame.decode(read(recording, file))), file);
        }

        JsonNode responses = expected.at("/summary/responses");
        assertThat(transcript.responses()).hasSize(responses.size());
        for (int i = 0; i < responses.size(); i++) {
            assertThat(digestOfIdentifiers(transcript.responses().get(i)))
                    .isEqualTo(responses.get(i).get("software_ids_sha256").asText());
        }
    }

    @ParameterizedTest
    @FieldSource("RECORDINGS")
    void theStateMachinePermitsEveryBatchAndItEncodesToTheSameBytes(String recording) throws IOException {
        PbState state = PbState.INIT;
        int batches = 0;
        JsonNode expected = expected(recording);
        for (JsonNode message : expected.get("messages")) {
            Frame frame = Frame.decode(read(recording, message.get("file").asText()));
            if (PtMessage.decode(frame) instanceof PtMessage.PbTncBatch carried) {
                Batch batch = Batch.decode(carried.batch());
                state = state.afterSending(batch.sender(), batch.type()).orElseThrow();
                assertThat(new PtMessage.PbTncBatch(batch.encode()).encode(frame.id()))
                        .isEqualTo(frame.bytes());
                batches++;
            }
        }
        assertThat(batches).isEqualTo(expected.at("/summary/batch_types").size());
    }

    @Test
    void theServerNegotiatesWithACertifiedClientAsStrongSwanDoes() throws IOException {
        String recording = "a-inventory-cert";
        ServerSession server = new ServerSession(true);
        server.append(read(recording, "01-c2s.bin"));
        server.append(read(recording, "04-c2s.bin"));

        assertThat(server.poll()).contains(new ServerEvent.Claimed(Login.certificate()));
        assertThat(server.takeOutput()).isEqualTo(read(recording, "02-s2c.bin"));
        server.conclude(true);
        assertThat(server.takeOutput()).isEqualTo(read(recording, "03-s2c.bin"));
        assertThat(((ServerEvent.Received) server.poll().orElseThrow()).batch().type())
                .isEqualTo(BatchType.CDATA);
    }

    @Test
    void theClientLogsInToStrongSwanAndReadsItsResult() throws IOException {
        String recording = "b-inventory-sasl-plain";
        ClientSession client = new ClientSession(Login.plain("alice", "example-password"));
        assertThat(client.takeOutput()).isEqualTo(read(recording, "01-c2s.bin"));
        client.receive(read(recording, "02-s2c.bin"));
        client.receive(read(recording, "03-s2c.bin"));
        assertThat(client.takeOutput()).isEqualTo(read(recording, "04-c2s.bin"));
        client.receive(read(recording, "05-s2c.bin"));
        assertThat(client.receive(read(recording, "06-s2c.bin"))).containsExactly(new ClientEvent.Ready());

        client.send(List.of());
        assertThat(client.receive(read(recording, "08-s2c.bin")))
                .singleElement()
                .isInstanceOf(ClientEvent.Request.class);
        client.send(List.of());
        ClientEvent.Result result = (ClientEvent.Result)
                client.receive(read(recording, "10-s2c.bin")).get(0);
        assertThat(result.result()).isEqualTo(AssessmentResult.COMPLIANT);
        assertThat(result.recommendation()).contains(AccessRecommendation.ALLOWED);
    }

    @Test
    void theClientTakesStrongSwansOneByteAbortAsARefusal() throws IOException {
        String recording = "g3-error-wrong-password";
        ClientSession client = new ClientSession(Login.plain("alice", "wrong"));
        List<ClientEvent> events = new ArrayList<>();
        for (String file : List.of("02-s2c.bin", "03-s2c.bin", "05-s2c.bin")) {
            events.addAll(client.receive(read(recording, file)));
        }
        assertThat(events)
                .containsExactly(new ClientEvent.Closed(CloseCause.LOGIN_REFUSED, "the server refused the login"));
    }

    /** Every expected field must be there, but for the names that the recordings give to types. */
    private static void assertHolds(JsonNode expected, JsonNode actual, String path) {
        if (expected.isObject()) {
            expected.properties().stream()
                    .filter(field -> !List.of("file", "name", "pt_tls_name").contains(field.getKey()))
                    .forEach(field ->
                            assertHolds(field.getValue(), actual.path(field.getKey()), path + "/" + field.getKey()));
        } else if (expected.isArray()) {
            assertThat(actual.size()).as(path).isEqualTo(expected.size());
            for (int i = 0; i < expected.size(); i++) {
                assertHolds(expected.get(i), actual.get(i), path + "/" + i);
            }
        } else {
            assertThat(actual.toString()).as(path).isEqualTo(expected.toString());
        }
    }

    private static String digestOfIdentifiers(SoftwareResponse response) throws Exception {
        List<SoftwareEntry> entries = response instanceof InventoryResponse inventory
                ? inventory.entries()
                : ((EventsResponse) response)
                        .events().stream().map(SoftwareEvent::entry).toList();
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        entries.forEach(entry -> digest.update((entry.softwareId() + "\n").getBytes(UTF_8)));
        return HexFormat.of().formatHex(digest.digest());
    }

    private static JsonNode expected(String recording) throws IOException {
        return new ObjectMapper()
                .readTree(folder(recording).resolve("expected.json").toFile());
    }

    private static Bytes read(String recording, String file) throws IOException {
        return Bytes.wrap(Files.readAllBytes(folder(recording).resolve(file)));
    }

    private static Path folder(String recording) {
        return Outside.shared("captures/swima/" + recording);
    }
}
