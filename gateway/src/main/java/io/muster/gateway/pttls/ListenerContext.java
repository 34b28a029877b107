package io.muster.gateway.pttls;

import io.vertx.core.Vertx;

/** What the connections of one listener have in common. */
record ListenerContext(
        Vertx vertx,
        PtTlsSettings settings,
        ConnectionRegistry<Connection> connections,
        PresenceTracker presence,
        Logins logins,
        ValidatorClient validatorClient,
        BufferBudget budget,
        PtTlsMetrics metrics) {}
