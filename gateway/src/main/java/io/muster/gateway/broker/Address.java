package io.muster.gateway.broker;

import io.muster.protocol.pbtnc.PaType;

/** The collector and the validator that exchange messages of one subtype. */
record Address(PaType type, int collectorId, int validatorId) {}
