package io.muster.protocol.swima;

import io.muster.protocol.Bytes;

/**
 * One instance of software in a response (RFC 8412 section 3.4). Texts are {@link
 * io.muster.protocol.WireText#lossless lossless}.
 *
 * <p>The draft carries no record ID, data model or source: they decode as 0.
 *
 * @param softwareId in the draft {@code creator__uniqueId}, or empty beside a full tag, which alone holds it there
 * @param locator in the draft, the Instance ID
 * @param record empty when only identifiers are reported, or when a deleted record is no longer at hand
 */
public record SoftwareEntry(
        long recordId, DataModel dataModel, int sourceId, String softwareId, String locator, Bytes record) {}
