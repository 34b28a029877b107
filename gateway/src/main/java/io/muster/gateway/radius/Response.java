package io.muster.gateway.radius;

import io.muster.gateway.soh.SohAnswer;
import io.muster.protocol.Bytes;
import io.muster.protocol.internal.WireWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** An Access-Accept or Access-Reject, before it is signed. */
record Response(int code, List<RadiusAttribute> attributes) {
    static final int ACCESS_ACCEPT = 2;
    static final int ACCESS_REJECT = 3;

    /** To Status-Server (RFC 5997 section 3). */
    static final Response ALIVE = new Response(ACCESS_ACCEPT, List.of());

    static final Response NO_AUTHENTICATION = reject("Muster judges health and authenticates no user.");

    private static final long LAST_SECOND = 0xFFFFFFFFL;

    /** An unhealthy client is accepted too: it needs the SoHR, and a way to the remediation servers. */
    static Response to(SohAnswer answer) {
        if (answer.refused()) {
            return reject(answer.reason());
        }
        int state = switch (answer.access()) {
            case ALLOWED -> 0;
            case RESTRICTED -> 1;
            case PROBATION -> 2;
        };
        List<RadiusAttribute> out =
                new ArrayList<>(MicrosoftAttributes.of(MicrosoftAttributes.QUARANTINE_STATE, state));
        Instant probationEnd = answer.probationEnd();
        if (probationEnd != null) {
            long seconds = Math.min(probationEnd.getEpochSecond(), LAST_SECOND);
            out.addAll(MicrosoftAttributes.of(MicrosoftAttributes.QUARANTINE_GRACE_TIME, seconds));
        }
        out.addAll(servers(MicrosoftAttributes.IPV4_REMEDIATION_SERVERS, 4, answer.remediationServers()));
        out.addAll(servers(MicrosoftAttributes.IPV6_REMEDIATION_SERVERS, 16, answer.remediationServers()));
        Bytes sohr = answer.response();
        out.addAll(MicrosoftAttributes.of(MicrosoftAttributes.NOT_QUARANTINE_CAPABLE, sohr == null ? 1 : 0));
        if (sohr != null) {
            out.addAll(MicrosoftAttributes.of(MicrosoftAttributes.QUARANTINE_SOH, sohr));
        }
        return new Response(ACCESS_ACCEPT, out);
    }

    private static Response reject(String reason) {
        Bytes text = Bytes.utf8(reason);
        Bytes message = text.slice(0, Math.min(text.length(), RadiusAttribute.MAX_VALUE_LENGTH));
        return new Response(ACCESS_REJECT, List.of(new RadiusAttribute(RadiusAttribute.REPLY_MESSAGE, message)));
    }

    /** A reserved byte, then the addresses of one family. */
    private static List<RadiusAttribute> servers(int type, int width, List<Bytes> servers) {
        List<Bytes> family =
                servers.stream().filter(server -> server.length() == width).toList();
        if (family.isEmpty()) {
            return List.of();
        }
        WireWriter value = new WireWriter().u8(0);
        family.forEach(value::bytes);
        return MicrosoftAttributes.of(type, value.toBytes());
    }
}
