package io.muster.agent.host;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Short names for content. */
public final class Digest {
    private static final int SHORT_LENGTH = 32;

    private Digest() {}

    /** The first 128 bits of the SHA-256, in hexadecimal. */
    public static String of(byte[] content) {
        return sha256(content).substring(0, SHORT_LENGTH);
    }

    public static String sha256(byte[] content) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
