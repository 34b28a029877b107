package io.muster.agent.events;

import io.muster.protocol.swima.Action;
import java.time.Instant;

/** One event. A deletion keeps the whole record that went (RFC 8412 section 3.6). */
public record Change(long eid, Instant time, Action action, InstalledRecord installed) {}
