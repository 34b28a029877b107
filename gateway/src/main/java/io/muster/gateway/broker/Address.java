package io.muster.gateway.broker;

import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;

/** One collector's voice on one subtype. */
record Address(PaType type, int collectorId) {
    static Address of(PbPa message) {
        return new Address(message.type(), message.collectorId());
    }

    /** The numbers that strongSwan's server uses, so that its clients' recordings replay unchanged. */
    int validatorId() {
        if (type.equals(PaType.OPERATING_SYSTEM)) {
            return 1;
        }
        return type.equals(PaType.SWIMA) ? 2 : 3;
    }
}
