package io.muster.gateway.radius;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Packets in hexadecimal, framed and signed as RFC 2865 and RFC 3579 say, without the codec under test. */
final class Packets {
    static final String SECRET = "secret";

    private static final String AUTHENTICATOR = "0123456789abcdef".repeat(2);
    private static final String BLANK_SIGNATURE = "5012" + "00".repeat(16);
    private static final HexFormat HEX = HexFormat.of();

    private Packets() {}

    static String unsigned(int code, int identifier, String attributes) {
        return "%02x%02x%04x".formatted(code, identifier, 20 + attributes.length() / 2) + AUTHENTICATOR + attributes;
    }

    static String signed(int code, int identifier, String attributes, String secret) {
        String signature = hmac(unsigned(code, identifier, BLANK_SIGNATURE + attributes), secret);
        return unsigned(code, identifier, "5012" + signature + attributes);
    }

    static String request(String attributes) {
        return signed(1, 7, attributes, SECRET);
    }

    static String attribute(int type, String value) {
        return "%02x%02x%s".formatted(type, 2 + value.length() / 2, value);
    }

    static String microsoft(int type, String value) {
        return attribute(26, "00000137" + attribute(type, value));
    }

    static String text(String text) {
        return HEX.formatHex(text.getBytes(UTF_8));
    }

    /** Checks a reply's code and both of its authenticators, and returns the attributes after the signature. */
    static String verified(String reply, int code) {
        int identifier = HexFormat.fromHexDigits(reply, 2, 4);
        String attributes = reply.substring(40 + BLANK_SIGNATURE.length());
        String expected = signed(code, identifier, attributes, SECRET);
        assertThat(reply).isEqualTo(expected.substring(0, 8) + md5(expected + text(SECRET)) + expected.substring(40));
        return attributes;
    }

    private static String hmac(String packet, String secret) {
        try {
            Mac mac = Mac.getInstance("HmacMD5");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacMD5"));
            return HEX.formatHex(mac.doFinal(HEX.parseHex(packet)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String md5(String bytes) {
        try {
            return HEX.formatHex(MessageDigest.getInstance("MD5").digest(HEX.parseHex(bytes)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
