package io.muster.gateway.radius;

import static io.muster.gateway.radius.Packets.SECRET;
import static io.muster.gateway.radius.Packets.attribute;
import static io.muster.gateway.radius.Packets.microsoft;
import static io.muster.gateway.radius.Packets.request;
import static io.muster.gateway.radius.Packets.signed;
import static io.muster.gateway.radius.Packets.text;
import static io.muster.gateway.radius.Packets.unsigned;
import static io.muster.gateway.radius.Packets.verified;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.gateway.relay.RelayResult;
import io.muster.gateway.relay.RequestHeader;
import io.muster.gateway.relay.Validators;
import io.muster.protocol.Bytes;
import io.muster.schemas.Result;
import io.muster.schemas.Topic;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.HealthAnswer;
import io.muster.schemas.internal.Reply;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.WshRequest;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RadiusResponderTest implements Validators, RadiusResponder.DatagramSender {
    private static final Peer NAS = new Peer("127.0.0.1", 5000);
    private static final Peer LEGACY = new Peer("127.0.0.2", 5000);
    private static final Route ROUTE = new Route(0, "gateway", "");
    private static final RadiusClients CLIENTS =
            FixedSettings.localhostAnd(Map.of("legacy", FixedSettings.trustedAt(LEGACY.host())));
    /** Of a machine named PC. */
    private static final String SOH =
            "000700200000013700010018" + "0002000400013700" + "0007000c00000137" + "0311" + "050003504300";

    private static final String WITH_SOH = microsoft(55, SOH);

    private final List<WshRequest> asked = new ArrayList<>();
    private final List<CompletableFuture<RelayResult>> outcomes = new ArrayList<>();
    private final List<String> sent = new ArrayList<>();
    private final List<Discard> discards = new ArrayList<>();
    private int repeats;
    private long nanos;
    private final RadiusResponder responder =
            new RadiusResponder(CLIENTS, this, new RecentRequests(() -> nanos), this, Runnable::run);

    @Test
    void joinsTheStatementAndSplitsTheResponse() {
        String other = attribute(26, "00000009" + "ff");
        receive(NAS, request(microsoft(55, SOH.substring(0, 20)) + other + microsoft(55, SOH.substring(20))));
        answer(Access.ALLOWED, new HealthAnswer(buffer("ab".repeat(250)), null, List.of(), false));

        assertThat(asked.get(0).getEndpoint()).isEqualTo("soh:pc");
        assertThat(asked.get(0).getStatement()).contains(buffer(SOH));
        assertThat(verified(sent.get(0), 2))
                .isEqualTo("1a0c000001372d0600000000"
                        + "1a0c00000137360600000000"
                        + ("1aff0000013737f9" + "ab".repeat(247))
                        + "1a0b000001373705ababab");
    }

    @Test
    void statesProbationAndServersAndEchoesProxyStateInOrder() {
        String v6 = "20010db8" + "00".repeat(11) + "01";
        receive(NAS, request(attribute(33, "02") + WITH_SOH + attribute(33, "01")));
        answer(
                Access.PROBATION,
                new HealthAnswer(
                        buffer("ab"),
                        Instant.ofEpochSecond(0x90000000L),
                        List.of(buffer("c0000201"), buffer(v6), buffer("c0000202")),
                        false));

        assertThat(verified(sent.get(0), 2))
                .isEqualTo(microsoft(45, "00000002")
                        + microsoft(46, "90000000")
                        + microsoft(52, "00c0000201c0000202")
                        + microsoft(53, "00" + v6)
                        + microsoft(54, "00000000")
                        + microsoft(55, "ab")
                        + "210302210301");
    }

    @Test
    void namesAClientWithoutAStatementAsItsNasDoes() {
        receive(NAS, request(attribute(1, text("bob")) + microsoft(50, text("Laptop\0"))));
        answer(Access.RESTRICTED, new HealthAnswer(null, null, List.of(), false));

        assertThat(asked.get(0).getEndpoint()).isEqualTo("soh:laptop");
        assertThat(asked.get(0).getStatement()).isEmpty();
        assertThat(verified(sent.get(0), 2)).isEqualTo(microsoft(45, "00000001") + microsoft(54, "00000001"));
    }

    @Test
    void answersARetransmissionWithTheSameBytesAndAsksOnce() {
        receive(NAS, request(WITH_SOH));
        receive(NAS, request(WITH_SOH));
        assertThat(sent).isEmpty();

        answer(Access.ALLOWED, new HealthAnswer(buffer("ab"), null, List.of(), false));
        receive(NAS, request(WITH_SOH));

        assertThat(asked).hasSize(1);
        assertThat(repeats).isEqualTo(2);
        assertThat(sent).containsExactly(sent.get(0), sent.get(0));
    }

    @Test
    void takesAnotherPortContentOrAMuchLaterTimeForANewRequest() {
        receive(NAS, request(WITH_SOH));
        receive(new Peer(NAS.host(), 5001), request(WITH_SOH));
        receive(NAS, request(WITH_SOH + attribute(1, "61")));
        nanos += Duration.ofSeconds(30).toNanos();
        receive(NAS, request(WITH_SOH + attribute(1, "61")));

        assertThat(asked).hasSize(4);
    }

    @Test
    void restrictsAClientThatNoValidatorJudged() {
        receive(NAS, request(WITH_SOH));
        receive(NAS, signed(1, 8, "", SECRET));
        outcomes.forEach(outcome -> outcome.complete(RelayResult.Unanswered.DEADLINE));

        assertThat(verified(sent.get(0), 2))
                .startsWith(microsoft(45, "00000001"))
                .contains("020003ffffffffffffffff")
                .endsWith("0008000104" + "00040004c0ff0012" + "000e000105");
        assertThat(verified(sent.get(1), 3)).isEqualTo(attribute(18, text("No validator answered in time.")));
    }

    @Test
    void shedsLoadInSilenceAndTakesTheRetransmission() {
        receive(NAS, request(WITH_SOH));
        outcomes.get(0).complete(RelayResult.Unanswered.OVERLOADED);
        receive(NAS, request(WITH_SOH));

        assertThat(sent).isEmpty();
        assertThat(discards).containsExactly(Discard.OVERLOADED);
        assertThat(asked).hasSize(2);
    }

    /** User-Password, CHAP-Password, EAP-Message, Digest-Response, MS-CHAP-Response and MS-CHAP2-Response. */
    @ParameterizedTest
    @ValueSource(strings = {"020300", "030300", "4f0300", "670300", "1a0900000137010300", "1a0900000137190300"})
    void rejectsCredentialsUnlessTheClientHasCheckedThem(String credential) {
        receive(NAS, request(WITH_SOH + credential));
        assertThat(verified(sent.get(0), 3)).contains(text("authenticates no user"));
        assertThat(asked).isEmpty();

        receive(LEGACY, request(WITH_SOH + credential));
        assertThat(asked).hasSize(1);
    }

    @Test
    void answersStatusServerByItself() {
        receive(NAS, signed(12, 1, "", SECRET));

        assertThat(verified(sent.get(0), 2)).isEmpty();
        assertThat(asked).isEmpty();
    }

    @Test
    void waivesTheSignatureOnlyForItsClientAndNeverForEapOrStatus() {
        assertDiscarded(NAS, unsigned(1, 7, WITH_SOH), Discard.UNSIGNED);
        assertDiscarded(LEGACY, unsigned(1, 7, WITH_SOH + "4f0300"), Discard.UNSIGNED);
        assertDiscarded(LEGACY, unsigned(12, 7, ""), Discard.UNSIGNED);
        assertDiscarded(LEGACY, signed(1, 7, WITH_SOH, "another"), Discard.MALFORMED);

        receive(LEGACY, unsigned(1, 7, WITH_SOH) + "0000");
        assertThat(asked).hasSize(1);
    }

    @Test
    void ignoresStrangersAndWhatIsNoRequest() {
        assertDiscarded(new Peer("127.0.0.3", 5000), request(WITH_SOH), Discard.UNKNOWN_CLIENT);
        assertDiscarded(NAS, signed(4, 7, "", SECRET), Discard.UNSUPPORTED);
        assertDiscarded(NAS, signed(1, 7, WITH_SOH, "another"), Discard.MALFORMED);
        assertDiscarded(NAS, unsigned(1, 7, "500300" + WITH_SOH), Discard.MALFORMED);
        assertDiscarded(NAS, request("1a0900000137370900"), Discard.MALFORMED);
        assertDiscarded(NAS, request("1a0900000137370000"), Discard.MALFORMED);
        String whole = request(WITH_SOH);
        for (int end = 0; end < whole.length(); end += 2) {
            assertDiscarded(NAS, whole.substring(0, end), Discard.MALFORMED);
        }
    }

    @Test
    void dropsAReplyThatProxyStateMakesTooLong() {
        receive(NAS, request(attribute(33, "00".repeat(253)).repeat(15) + WITH_SOH));
        answer(Access.ALLOWED, new HealthAnswer(buffer("ab".repeat(250)), null, List.of(), false));

        assertThat(sent).isEmpty();
        assertThat(discards).containsExactly(Discard.REPLY_TOO_LONG);
    }

    @Test
    void accountsForEveryDamagedPacket() {
        Random random = new Random(1);
        int rounds = 5000;
        for (int round = 0; round < rounds; round++) {
            byte[] packet = HexFormat.of().parseHex(unsigned(1, 7, attribute(1, "61") + WITH_SOH + "210301"));
            for (int faults = 1 + random.nextInt(3); faults > 0; faults--) {
                packet[random.nextInt(packet.length)] = (byte) random.nextInt(random.nextBoolean() ? 4 : 256);
            }
            responder.receive(LEGACY, packet);
        }

        assertThat(asked.size() + discards.size() + repeats).isEqualTo(rounds);
    }

    @Override
    public <T extends SpecificRecord> CompletableFuture<RelayResult> ask(
            Topic<T> topic, String endpoint, long size, Function<RequestHeader, T> request) {
        asked.add((WshRequest) request.apply(new RequestHeader("request", ROUTE, Instant.EPOCH)));
        CompletableFuture<RelayResult> outcome = new CompletableFuture<>();
        outcomes.add(outcome);
        return outcome;
    }

    @Override
    public boolean saturated() {
        return false;
    }

    @Override
    public void send(Peer peer, Bytes packet) {
        sent.add(packet.toHex());
    }

    @Override
    public void repeated() {
        repeats++;
    }

    @Override
    public void discarded(Peer peer, Discard cause) {
        discards.add(cause);
    }

    private void receive(Peer peer, String packet) {
        responder.receive(peer, HexFormat.of().parseHex(packet));
    }

    private void answer(Access access, HealthAnswer health) {
        Result result = access == Access.ALLOWED ? Result.COMPLIANT : Result.NONCOMPLIANT;
        Decision decision = new Decision("verdict", result, access, "", List.of());
        Reply reply = Reply.newBuilder()
                .setRequestId("request")
                .setEndpoint("soh:pc")
                .setRoute(ROUTE)
                .setDecision(decision)
                .setHealth(health)
                .build();
        outcomes.get(0).complete(new RelayResult.Answered(reply));
    }

    private void assertDiscarded(Peer peer, String packet, Discard cause) {
        discards.clear();
        receive(peer, packet);
        assertThat(discards).as(packet).containsExactly(cause);
        assertThat(sent).isEmpty();
        assertThat(asked).isEmpty();
    }

    private static ByteBuffer buffer(String hex) {
        return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
    }
}
