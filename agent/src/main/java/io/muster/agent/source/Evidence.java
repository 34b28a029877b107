package io.muster.agent.source;

import io.muster.protocol.Bytes;

/**
 * One Software Inventory Evidence Record, as a source gives it.
 *
 * @param instance tells installations apart within the source, and stays the same from one reading to the next
 * @param dataModelType under PEN 0 (RFC 8412 section 10.5)
 * @param locator a URI, or empty where the software has no one location
 */
public record Evidence(
        SourceKind source, String instance, int dataModelType, String softwareId, String locator, Bytes record) {}
