package io.muster.store.query.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.inventory.History;
import io.muster.store.ingest.software.Catalog;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** An inventory as a CycloneDX 1.6 document. The same inventory always gives the same document. */
final class Sbom {
    static final String MEDIA_TYPE = "application/vnd.cyclonedx+json";

    /** The schema's limit. */
    private static final int MAX_VERSION_LENGTH = 1024;

    private static final Pattern PURL = Pattern.compile("pkg:[A-Za-z][A-Za-z0-9.+-]*/\\p{Graph}+");

    private Sbom() {}

    static ObjectNode of(String endpoint, History.Snapshot inventory, Platform reported) {
        byte[] identity = (endpoint + "\n" + inventory.time()).getBytes(StandardCharsets.UTF_8);
        ObjectNode bom = JsonNodeFactory.instance
                .objectNode()
                .put("bomFormat", "CycloneDX")
                .put("specVersion", "1.6")
                .put("serialNumber", "urn:uuid:" + UUID.nameUUIDFromBytes(identity))
                .put("version", 1);
        ObjectNode metadata =
                bom.putObject("metadata").put("timestamp", inventory.time().toString());
        metadata.putArray("lifecycles").addObject().put("phase", "operations");
        metadata.putObject("tools")
                .putArray("components")
                .addObject()
                .put("type", "application")
                .put("name", "Muster");
        metadata.putObject("component")
                .put("type", "device")
                .put("bom-ref", "endpoint")
                .put("name", endpoint);

        ArrayNode components = bom.putArray("components");
        for (SoftwareRecord item : inventory.records()) {
            describe(components.addObject().put("bom-ref", "record-" + components.size()), item);
        }
        OperatingSystem.of(reported, inventory.records()).ifPresent(system -> describe(components.addObject(), system));
        return bom;
    }

    private static void describe(ObjectNode component, OperatingSystem system) {
        component
                .put("bom-ref", "operating-system")
                .put("type", "operating-system")
                .put("name", system.name());
        // Syft and Grype prefer these to the component's own name, which is all that Trivy reads.
        ObjectNode swid = component.putObject("swid").put("tagId", system.id()).put("name", system.id());
        if (!system.version().isEmpty() && system.version().length() <= MAX_VERSION_LENGTH) {
            component.put("version", system.version());
            swid.put("version", system.version());
        }
    }

    private static void describe(ObjectNode component, SoftwareRecord item) {
        Software software = item.getSoftware();
        component.put("type", "application").put("name", Catalog.listedName(software));
        Map<String, Optional<String>> properties = new LinkedHashMap<>();
        properties.put("softwareId", Optional.of(software.getSoftwareId()));
        properties.put("architecture", software.getArchitecture());
        properties.put("sourceName", software.getSourceName());
        properties.put("sourceVersion", software.getSourceVersion());
        properties.put("locator", Optional.of(item.getLocator()).filter(locator -> !locator.isEmpty()));
        // What the standard's own field would refuse is kept as a property.
        software.getVersion()
                .filter(version -> version.length() <= MAX_VERSION_LENGTH)
                .ifPresentOrElse(
                        version -> component.put("version", version),
                        () -> properties.put("version", software.getVersion()));
        software.getPurl()
                .filter(PURL.asMatchPredicate())
                .ifPresentOrElse(
                        purl -> component.put("purl", Upstream.addTo(purl, software)),
                        () -> properties.put("purl", software.getPurl()));

        ArrayNode list = component.putArray("properties");
        properties.forEach((name, value) -> value.ifPresent(
                text -> list.addObject().put("name", "muster:" + name).put("value", text)));
    }
}
