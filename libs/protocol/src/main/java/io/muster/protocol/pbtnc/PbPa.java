package io.muster.protocol.pbtnc;

import io.muster.protocol.Bytes;

/** A PB-PA message: a PA message with its addresses (RFC 5793 section 4.5). */
public record PbPa(PaType type, int collectorId, int validatorId, boolean exclusive, Bytes body) implements PbMessage {
    /** Names no collector or validator in particular. */
    public static final int ANY = 0xFFFF;
}
