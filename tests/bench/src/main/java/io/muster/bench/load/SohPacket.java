package io.muster.bench.load;

import io.muster.cli.simulation.Desktop;
import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.soh.Soh;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A NAS's side of RFC 2865 and [MS-RNAP], kept apart from the gateway's so that it can check it. Not thread-safe. */
final class SohPacket {
    private static final int HEADER = 20;
    private static final int SIGNATURE = 16;
    private static final int ACCESS_REQUEST = 1;
    private static final int ACCESS_ACCEPT = 2;
    private static final int VENDOR_SPECIFIC = 26;
    private static final int MESSAGE_AUTHENTICATOR = 80;
    private static final int QUARANTINE_STATE = 45;
    private static final int QUARANTINE_SOH = 55;
    private static final int PIECE = 247;

    private final byte[] secret;
    private final Mac hmac;
    private final MessageDigest md5;

    SohPacket(String secret) throws GeneralSecurityException {
        this.secret = secret.getBytes(StandardCharsets.UTF_8);
        hmac = Mac.getInstance("HmacMD5");
        hmac.init(new SecretKeySpec(this.secret, "HmacMD5"));
        md5 = MessageDigest.getInstance("MD5");
    }

    static Soh statement(String machine, Desktop state) {
        return Soh.decode(state.statement(machine));
    }

    /** The statement goes wrapped, since FreeRADIUS reads no other form. */
    byte[] request(int identifier, Soh statement) {
        Bytes soh = statement.encodeWrapped();
        int length = HEADER + 2 + SIGNATURE + soh.length() + 8 * ((soh.length() + PIECE - 1) / PIECE);
        ByteBuffer out = ByteBuffer.allocate(length)
                .put((byte) ACCESS_REQUEST)
                .put((byte) identifier)
                .putShort((short) length)
                .putLong(ThreadLocalRandom.current().nextLong())
                .putLong(ThreadLocalRandom.current().nextLong())
                .put((byte) MESSAGE_AUTHENTICATOR)
                .put((byte) (2 + SIGNATURE))
                .put(new byte[SIGNATURE]);
        for (int from = 0; from < soh.length(); from += PIECE) {
            Bytes piece = soh.slice(from, Math.min(soh.length(), from + PIECE));
            out.put((byte) VENDOR_SPECIFIC).put((byte) (8 + piece.length())).putInt(Soh.MICROSOFT);
            out.put((byte) QUARANTINE_SOH).put((byte) (2 + piece.length())).put(piece.asBuffer());
        }
        return out.put(HEADER + 2, hmac.doFinal(out.array())).array();
    }

    /** Whether the reply's Response Authenticator is right for this request. */
    boolean answers(byte[] reply, byte[] request) {
        md5.update(reply, 0, 4);
        md5.update(request, 4, SIGNATURE);
        md5.update(reply, HEADER, reply.length - HEADER);
        return Arrays.equals(md5.digest(secret), 0, SIGNATURE, reply, 4, HEADER);
    }

    static RadiusClient.Answer read(byte[] reply, Soh statement) {
        ByteBuffer in = ByteBuffer.wrap(reply);
        int state = -1;
        WireWriter response = new WireWriter();
        for (int at = HEADER; at < reply.length; at += Math.max(2, reply[at + 1] & 0xFF)) {
            if (reply[at] == VENDOR_SPECIFIC && in.getInt(at + 2) == Soh.MICROSOFT) {
                if (reply[at + 6] == QUARANTINE_STATE) {
                    state = in.getInt(at + 8);
                } else if (reply[at + 6] == QUARANTINE_SOH) {
                    response.bytes(Bytes.wrap(reply).slice(at + 8, at + (reply[at + 1] & 0xFF)));
                }
            }
        }
        Soh sohr = response.length() == 0 ? null : Soh.decode(response.toBytes());
        if (sohr != null && !sohr.correlationId().equals(statement.correlationId())) {
            throw new IllegalStateException("The SoHR answers another statement");
        }
        return new RadiusClient.Answer(
                statement.correlationId().orElseThrow().id(),
                reply[0] == ACCESS_ACCEPT && state == 0,
                reply[0] == ACCESS_ACCEPT && state == 1,
                sohr);
    }
}
