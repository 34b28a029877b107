package io.muster.e2e.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** What a bill of materials has gained since the first release, for the Debian 12 systems of the upgrade check. */
final class SbomAdditions {
    private SbomAdditions() {}

    /** A release's document, with the operating system and the packages' sources unless it has them already. */
    static JsonNode addTo(JsonNode released) {
        if (released.findValuesAsText("type").contains("operating-system")) {
            return released;
        }
        JsonNode bom = released.deepCopy();
        ArrayNode components = (ArrayNode) bom.get("components");
        for (JsonNode component : components) {
            for (JsonNode property : component.get("properties")) {
                if (property.get("name").asText().equals("muster:sourceName")
                        && !property.get("value").equals(component.get("name"))) {
                    String purl = component.get("purl").asText();
                    ((ObjectNode) component)
                            .put(
                                    "purl",
                                    purl + "&upstream=" + property.get("value").asText());
                }
            }
        }
        components
                .addObject()
                .put("bom-ref", "operating-system")
                .put("type", "operating-system")
                .put("name", "debian")
                .put("version", "12");
        return bom;
    }
}
