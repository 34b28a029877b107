package io.muster.protocol.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbState;
import io.muster.protocol.pttls.Login;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionTest {
    private static final String VERSION = "00000000 00000001 00000014 00000000 00010101";
    private static final String LOGIN = "00000000 00000004 0000001a 00000001 05504c41494e 00 61 00 70";
    private static final String CDATA = "00000000 00000007 00000018 00000002 02000001 00000008";
    private static final ServerEvent CLAIM = new ServerEvent.Claimed(Login.plain("a", "p"));

    private final ServerSession server = new ServerSession(false);
    private final ClientSession client = new ClientSession(Login.plain("a", "p"));

    @Test
    void aLoginHasTheLayoutOfTheRfc() {
        assertThat(feed(VERSION + LOGIN)).containsExactly(CLAIM);
        server.conclude(true);
        assertThat(server.takeOutput()).isEqualTo(Bytes.fromHex("""
                00000000 00000002 00000014 00000000 00000001
                00000000 00000003 00000016 00000001 05504c41494e
                00000000 00000006 00000012 00000002 0000
                00000000 00000003 00000010 00000003"""));
    }

    @Test
    void asksForALoginThatDidNotComeWithTheSelection() {
        assertThat(feed(VERSION + "00000000 00000004 00000016 00000001 05504c41494e"))
                .isEmpty();
        assertThat(server.takeOutput().toHex()).endsWith("00000000000000050000001000000002");
        assertThat(feed("00000000 00000005 00000015 00000002 61 00 61 00 70")).containsExactly(CLAIM);
    }

    @Test
    void aBatchBehindARefusedLoginIsNeverRead() {
        assertThat(feed(VERSION + LOGIN + CDATA)).containsExactly(CLAIM);
        server.conclude(false);
        assertThat(server.takeOutput().toHex()).endsWith("000000000000000600000012000000020001");
        assertThat(feed(CDATA)).isEmpty();
        assertThat(server.state()).isEqualTo(PbState.END);
    }

    @ParameterizedTest
    @ValueSource(strings = {"62 00 61 00 70", "61 61 61 00 70", "00 61 00 70 00"})
    void refusesALoginThatIsMalformedOrActsAsAnother(String response) {
        assertThat(feed(VERSION + "00000000 00000004 0000001b 00000001 05504c41494e" + response))
                .containsExactly(
                        new ServerEvent.Closed(CloseCause.LOGIN_REFUSED, "the SASL PLAIN response is malformed"));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            only later versions      | false | 00000000 00000001 00000014 00000000 00020202          | 2
            a long version request   | false | 00000000 00000001 00000015 00000000 00010101 00       | 6
            a batch first            | false | 00000000 00000007 00000018 00000000 02000001 00000008 | 4
            an experimental type     | false | 00000000 00000000 00000010 00000000                   | 4
            a length of 16 KiB and 1 | false | 00000000 00000001 00004001 00000000                   | 6
            a batch for a login      | true  | 00000000 00000007 00000018 00000001 02000001 00000008 | 4
            a second version request | true  | 00000000 00000001 00000014 00000001 00010101          | 4
            a mechanism not offered  | true  | 00000000 00000004 00000012 00000001 0158              | 5
            a mechanism cut short    | true  | 00000000 00000004 00000012 00000001 0550              | 1
            """)
    void aFaultGetsItsErrorWithACopyOfTheMessage(String fault, boolean afterVersion, String hex, int code) {
        if (afterVersion) {
            feed(VERSION);
            server.takeOutput();
        }
        assertThat(feed(hex)).singleElement().isInstanceOf(ServerEvent.Closed.class);

        Bytes error = server.takeOutput();
        assertThat(error.slice(0, 8)).isEqualTo(Bytes.fromHex("00000000 00000008"));
        assertThat(error.slice(16, error.length())).isEqualTo(Bytes.fromHex("%016x".formatted(code) + hex));
    }

    @Test
    void anUnknownTypeIsRefusedAndTheSessionGoesOn() {
        connect();
        assertThat(feed("00123456 00000001 00000010 00000002" + CDATA))
                .singleElement()
                .isInstanceOf(ServerEvent.Received.class);
        assertThat(server.takeOutput().slice(16, 24)).isEqualTo(Bytes.fromHex("00000000 00000003"));
    }

    @Test
    void anErrorIsNeverAnsweredWithAnError() {
        connect();
        assertThat(feed("00000000 00000008 00000011 00000002 00"))
                .singleElement()
                .isInstanceOf(ServerEvent.Closed.class);
        assertThat(server.takeOutput()).isEqualTo(Bytes.EMPTY);
    }

    @Test
    void aClientHearsTheOffsetAndCauseOfItsMalformedBatch() {
        connect();
        feed("00000000 00000007 00000018 00000002 02000001 00000009");

        ClientEvent.Closed closed =
                (ClientEvent.Closed) client.receive(server.takeOutput()).get(0);
        assertThat(closed.cause()).isEqualTo(CloseCause.PEER_ERROR);
        assertThat(closed.detail()).contains("invalid parameter at offset 4", "batch length is 9 but 8 bytes came");
    }

    @Test
    void retriesThatCrossLeaveBothEndsInStep() {
        connect();
        client.send(List.of());
        feed(client.takeOutput());
        server.send(BatchType.RESULT, List.of(new PbMessage.Assessment(AssessmentResult.COMPLIANT)));
        client.receive(server.takeOutput());

        client.send(List.of());
        server.send(BatchType.SRETRY, List.of());
        server.send(BatchType.SDATA, List.of());

        assertThat(feed(client.takeOutput())).singleElement().isInstanceOf(ServerEvent.Received.class);
        assertThat(client.receive(server.takeOutput()))
                .containsExactly(new ClientEvent.Retry(), new ClientEvent.Request(List.of()));
        assertThat(List.of(client.state(), server.state())).containsOnly(PbState.CLIENT_WORKING);
    }

    @Test
    void damagedStreamsEndTheSessionAndNeverThrow() {
        String batch = "00000000 00000007 00000030 00000002 02000001 00000020"
                + "80000000 00000001 00000018 00000000 00000009 0001ffff";
        Random random = new Random(6876);
        int ended = 0;
        for (int run = 0; run < 5_000; run++) {
            byte[] stream = Bytes.fromHex(VERSION + LOGIN + batch).toArray();
            for (int damage = random.nextInt(3); damage >= 0; damage--) {
                stream[random.nextInt(stream.length)] = (byte) random.nextInt();
            }
            ServerSession session = new ServerSession(false);
            session.append(Bytes.wrap(stream));
            for (Optional<ServerEvent> event = session.poll(); event.isPresent(); event = session.poll()) {
                if (event.get() instanceof ServerEvent.Claimed) {
                    session.conclude(true);
                } else if (event.get() instanceof ServerEvent.Closed) {
                    assertThat(session.state()).isEqualTo(PbState.END);
                    ended++;
                }
            }
        }
        assertThat(ended).isGreaterThan(2_500);
    }

    private void connect() {
        feed(client.takeOutput());
        client.receive(server.takeOutput());
        feed(client.takeOutput());
        server.conclude(true);
        assertThat(client.receive(server.takeOutput())).containsExactly(new ClientEvent.Ready());
    }

    private List<ServerEvent> feed(String hex) {
        return feed(Bytes.fromHex(hex));
    }

    private List<ServerEvent> feed(Bytes bytes) {
        server.append(bytes);
        List<ServerEvent> events = new ArrayList<>();
        for (Optional<ServerEvent> event = server.poll(); event.isPresent(); event = server.poll()) {
            events.add(event.get());
        }
        return events;
    }
}
