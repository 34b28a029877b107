package io.muster.store.control.advisories;

import java.util.List;

/**
 * What an import did. Each record that was read is in one of the five counts after {@code read}.
 *
 * @param unchanged the same as the stored one, or older
 * @param ignored about no distribution or release that is kept
 * @param failed records and files that could not be read
 * @param errors the first of those
 */
public record ImportReport(
        long read,
        long added,
        long updated,
        long unchanged,
        long withdrawn,
        long ignored,
        long failed,
        List<FileError> errors) {

    /** Why a file, or a record in it, was refused. */
    public record FileError(String file, String message) {}
}
