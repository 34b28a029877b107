package io.muster.agent.events;

/** What the collector can say of the endpoint's software just now. */
public sealed interface SoftwareState {
    /** The log is level with every source, and on disk. */
    record Known(EventLog log) implements SoftwareState {}

    /** A source or the log is out of reach. Reporting the rest would pass a part off as all (RFC 8412 section 3.1). */
    record Unavailable(String cause) implements SoftwareState {}
}
