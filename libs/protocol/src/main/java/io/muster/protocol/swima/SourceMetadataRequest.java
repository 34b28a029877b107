package io.muster.protocol.swima;

/** Asks what the collector's sources are (RFC 8412 section 5.13). The draft has no such attribute. */
public record SourceMetadataRequest() implements SwimaAttribute {}
