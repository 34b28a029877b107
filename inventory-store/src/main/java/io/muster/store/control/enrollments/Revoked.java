package io.muster.store.control.enrollments;

import io.muster.store.support.database.Sql;

/** A CDI event, fired in the transaction that has revoked the name. */
public record Revoked(Sql sql, String endpoint) {}
