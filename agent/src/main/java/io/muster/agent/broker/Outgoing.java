package io.muster.agent.broker;

import io.muster.protocol.Bytes;
import io.muster.protocol.pbtnc.PbPa;

/** The body of a PB-PA message, for one validator alone or for any that cares. */
public record Outgoing(int validatorId, Bytes body) {
    public static Outgoing toAny(Bytes body) {
        return new Outgoing(PbPa.ANY, body);
    }
}
