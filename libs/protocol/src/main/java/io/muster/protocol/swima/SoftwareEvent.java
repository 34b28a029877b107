package io.muster.protocol.swima;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One change to an endpoint's software (RFC 8412 section 5.8).
 *
 * @param time null when the timestamp names no possible time
 */
public record SoftwareEvent(long eid, @Nullable Instant time, Action action, SoftwareEntry entry) {}
