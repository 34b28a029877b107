package io.muster.gateway.soh;

import io.muster.protocol.Bytes;
import io.muster.schemas.Result;
import io.muster.schemas.internal.Access;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a relay is told about one client.
 *
 * @param verdictId null when no validator answered
 * @param refused the client is to get no access at all
 * @param response the SoHR; null when no statement came or its envelope was unreadable
 * @param remediationServers addresses of 4 or 16 bytes
 */
public record SohAnswer(
        @Nullable String verdictId,
        Result result,
        Access access,
        boolean refused,
        String reason,
        @Nullable Bytes response,
        @Nullable Instant probationEnd,
        List<Bytes> remediationServers) {}
