package io.muster.e2e.health;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.e2e.harness.Muster;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import java.util.HexFormat;
import java.util.List;

/** Statements of Health and parts of their responses, spelled out in hexadecimal. */
public final class Statements {
    static final String HEALTH_ID = "0002000400013780";
    static final String OK = "00000000";

    private Statements() {}

    public static String healthy(String machine) {
        return envelope(machine, entry(7));
    }

    public static String firewallOff(String machine) {
        return envelope(machine, entry(4));
    }

    static String envelope(String machine, String entries) {
        String name = HexFormat.of().formatHex((machine + "\0").getBytes(UTF_8));
        String system = "00000137" + "0311" + "05%04x".formatted(name.length() / 2) + name;
        return tlv(7, "00000137" + tlv(1, "0002000400013700" + tlv(7, system) + entries));
    }

    /** The validator's entry when only the firewall and the antivirus may fail. */
    static String answer(String firewall, String antivirus) {
        return HEALTH_ID
                + ("0008000100" + tlv(4, firewall))
                + ("0008000101" + tlv(4, antivirus + OK) + (antivirus.equals(OK) ? "" : "000e000102"))
                + ("0008000102" + tlv(4, OK + OK))
                + ("0008000103" + tlv(4, OK))
                + ("0008000104" + tlv(4, OK + OK));
    }

    static String tlv(int type, String value) {
        return "%04x%04x%s".formatted(type, value.length() / 2, value);
    }

    /** Those that answered a request. They are on the topic by the time of the answer. */
    static List<Verdict> verdicts(String endpoint) {
        return Muster.shared().broker().values(Topics.VERDICTS, endpoint).stream()
                .filter(verdict -> verdict.getValidator().equals("wsh") && !verdict.getRejudged())
                .toList();
    }

    private static String entry(int firewall) {
        String product = "000a000450000000" + "000b0004%08x";
        return HEALTH_ID
                + "000700080001378001000000000700080001378001000600"
                + ("0008000100" + product.formatted(firewall))
                + ("0008000101" + product.formatted(3))
                + ("0008000102" + product.formatted(7))
                + "0008000103000b000400000004"
                + "0008000104000b000400ff0008";
    }
}
