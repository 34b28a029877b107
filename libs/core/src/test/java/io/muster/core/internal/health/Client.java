package io.muster.core.internal.health;

import io.muster.core.internal.policy.Policy;
import io.muster.protocol.Bytes;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Spells out statements and answers in hexadecimal, from the specification and without the codec under test. */
final class Client {
    static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    static final String WSH_ID = "0002000400013780";
    static final String CLIENT_FAILURE = "000e000102";
    static final String CORRELATION = "5a".repeat(24);

    private final Map<Integer, String> classes = new TreeMap<>(
            Map.of(0, products(7), 1, products(3), 2, products(7), 3, status(4), 4, scan(0x00FF0005, 60, 0x4000)));
    private int version = 0x00060001;

    static Client healthy() {
        return new Client();
    }

    Client version(int value) {
        version = value;
        if (value == 0x00050001) {
            classes.remove(2);
        }
        return this;
    }

    Client with(int healthClass, String tlvs) {
        classes.put(healthClass, tlvs);
        return this;
    }

    String entry() {
        return WSH_ID
                + dword(1)
                + dword(version)
                + classes.entrySet().stream()
                        .map(entry -> "00080001%02x%s".formatted(entry.getKey(), entry.getValue()))
                        .collect(Collectors.joining());
    }

    /** As the agent sends it over PT-TLS. */
    HealthJudgement judgedBy(Policy policy) {
        return HealthJudge.judge(Bytes.fromHex(entry()), "pc", policy, NOW).orElseThrow();
    }

    /** As a NAS relays it. */
    HealthJudgement relayedTo(Policy policy) {
        return relay(envelope(entry()), policy);
    }

    static HealthJudgement relay(String soh, Policy policy) {
        return HealthJudge.judge(Bytes.fromHex(soh), "soh:pc", policy, NOW).orElseThrow();
    }

    /** A version 1 envelope whose entries start at offset 55. */
    static String envelope(String entries) {
        String body = "0002000400013700" + "0007001f00000137" + "0311" + "06" + CORRELATION + entries;
        return "0007%04x000001370001%04x%s".formatted(body.length() / 2 + 8, body.length() / 2, body);
    }

    static String response(HealthJudgement judgement) {
        return Objects.requireNonNull(judgement.response()).toHex();
    }

    /** The validator's entry when one class has the given TLVs and the others pass. */
    static String answerWith(int healthClass, String tlvs) {
        StringBuilder entry = new StringBuilder(WSH_ID);
        for (int id = 0; id <= 4; id++) {
            String passing = id == 0 || id == 3 ? codes(0) : codes(0, 0);
            entry.append("00080001%02x".formatted(id)).append(id == healthClass ? tlvs : passing);
        }
        return entry.toString();
    }

    static String codes(int... codes) {
        return "0004%04x".formatted(4 * codes.length)
                + Arrays.stream(codes).mapToObj("%08x"::formatted).collect(Collectors.joining());
    }

    static String products(int... statuses) {
        return Arrays.stream(statuses)
                .mapToObj(status -> "000a000450000000" + status(status))
                .collect(Collectors.joining());
    }

    static String status(int status) {
        return "000b0004%08x".formatted(status);
    }

    static String scan(int status, int secondsSinceSync, int flags) {
        return status(status) + dword(secondsSinceSync) + "000700050001378000" + dword(flags);
    }

    static String dword(int value) {
        return "0007000800013780%08x".formatted(Integer.reverseBytes(value));
    }

    static int hex(String digits) {
        return Integer.parseUnsignedInt(digits, 16);
    }
}
