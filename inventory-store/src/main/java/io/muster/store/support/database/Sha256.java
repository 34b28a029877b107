package io.muster.store.support.database;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The hash by which content is stored once. */
public final class Sha256 {
    private Sha256() {}

    public static byte[] of(byte[] content) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(content);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }
}
