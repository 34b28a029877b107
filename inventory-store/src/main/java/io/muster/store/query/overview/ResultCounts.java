package io.muster.store.query.overview;

import io.muster.store.support.database.Row;

/** How many endpoints have each result. */
public record ResultCounts(int compliant, int noncompliant, int unknown, int error) {
    /** Counts the rows of {@code endpoint} into the columns that {@link #read} needs. */
    static final String COLUMNS = """
            count(*) FILTER (WHERE result = 'compliant') AS compliant,
            count(*) FILTER (WHERE result = 'noncompliant') AS noncompliant,
            count(*) FILTER (WHERE result = 'unknown') AS unknown,
            count(*) FILTER (WHERE result = 'error') AS error
            """;

    static ResultCounts read(Row row) {
        return new ResultCounts(
                row.integer("compliant"), row.integer("noncompliant"), row.integer("unknown"), row.integer("error"));
    }
}
