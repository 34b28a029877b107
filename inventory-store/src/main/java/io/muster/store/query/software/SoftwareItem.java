package io.muster.store.query.software;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import org.jspecify.annotations.Nullable;

/** One record of an inventory, as the API shows it. */
public record SoftwareItem(
        String softwareId,
        @Nullable String name,
        @Nullable String version,
        @Nullable String architecture,
        @Nullable String purl,
        @Nullable String sourceName,
        @Nullable String sourceVersion,
        @Nullable String tagType,
        @Nullable String contentHash,
        long recordId,
        String locator) {

    public static SoftwareItem of(SoftwareRecord item) {
        Software software = item.getSoftware();
        return new SoftwareItem(
                software.getSoftwareId(),
                software.getName().orElse(null),
                software.getVersion().orElse(null),
                software.getArchitecture().orElse(null),
                software.getPurl().orElse(null),
                software.getSourceName().orElse(null),
                software.getSourceVersion().orElse(null),
                software.getTagType().orElse(null),
                software.getContentHash().orElse(null),
                item.getRecordId(),
                item.getLocator());
    }
}
