package io.muster.agent.events;

import io.muster.agent.source.Evidence;

/** Evidence under the Record Identifier that it keeps until it is deleted (RFC 8412 section 3.4.3). */
public record InstalledRecord(long recordId, Evidence evidence) {}
