package io.muster.core.internal.policy;

import io.muster.schemas.internal.PolicyVersion;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** A policy with the version number that verdicts cite. */
public record ActivePolicy(long version, Policy policy) {
    /** In force until a policy is set. */
    public static final ActivePolicy DEFAULTS = new ActivePolicy(0, Policy.DEFAULTS);

    private static final int LONGEST_PLAIN = Policy.MAX_BYTES / 2;

    /** Reads a record of muster.policy, or throws {@link InvalidPolicyException}. */
    public static ActivePolicy of(PolicyVersion published) {
        String text = published.getGzip().map(ActivePolicy::unpack).orElse(published.getText());
        return new ActivePolicy(published.getVersion(), PolicyReader.read(text));
    }

    /** The record of muster.policy for a policy's text. */
    public static PolicyVersion publish(long version, String text, String setBy, Instant setAt) {
        PolicyVersion.Builder record =
                PolicyVersion.newBuilder().setVersion(version).setSetBy(setBy).setSetAt(setAt);
        byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
        return (utf8.length <= LONGEST_PLAIN
                        ? record.setText(text)
                        : record.setText("").setGzip(pack(utf8)))
                .build();
    }

    private static ByteBuffer pack(byte[] utf8) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(utf8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ByteBuffer.wrap(packed.toByteArray());
    }

    private static String unpack(ByteBuffer packed) {
        byte[] bytes = new byte[packed.remaining()];
        packed.duplicate().get(bytes);
        try (InputStream gzip = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
            return PolicyReader.decode(gzip.readNBytes(Policy.MAX_BYTES + 1));
        } catch (IOException e) {
            throw new InvalidPolicyException(1, "the compressed policy is damaged: " + e.getMessage());
        }
    }
}
