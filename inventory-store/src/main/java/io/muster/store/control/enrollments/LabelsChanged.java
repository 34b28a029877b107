package io.muster.store.control.enrollments;

import io.muster.store.support.database.Sql;

/** A CDI event, fired in the transaction that has changed the labels and added them to the outbox. */
public record LabelsChanged(Sql sql, String endpoint) {}
