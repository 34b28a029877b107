package io.muster.gateway.pttls;

import io.vertx.core.Vertx;

/** What the connections of one listener have in common. */
record Shared(
        Vertx vertx,
        PtTlsSettings settings,
        Roster<Connection> roster,
        Logins logins,
        Consultations consultations,
        BufferBudget budget,
        PtTlsMetrics metrics) {}
