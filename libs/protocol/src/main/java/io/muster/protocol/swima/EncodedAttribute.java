package io.muster.protocol.swima;

import io.muster.protocol.Bytes;

/** The type and value of a PA-TNC attribute whose vendor is the IETF. */
public record EncodedAttribute(long type, Bytes value) {}
