package io.muster.store.fleet;

import io.muster.store.database.Sql;

/** A CDI event, fired in the transaction that has changed the labels and added them to the outbox. */
public record LabelsChanged(Sql sql, String endpoint) {}
