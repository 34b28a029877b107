package io.muster.protocol.tag;

/**
 * A record that is not a readable tag. It is kept as it came and is never an error (RFC 8412 section 3.2).
 *
 * @param reason why it could not be read, in words for an operator
 */
public record OpaqueRecord(String reason) implements TagReading {}
