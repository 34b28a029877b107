package io.muster.core.internal.subscription;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Finding;
import io.muster.schemas.SoftwareChange;
import io.muster.schemas.Transition;
import io.muster.schemas.VerdictChange;
import java.io.UncheckedIOException;
import java.util.Locale;

/** A change event in the JSON format of CloudEvents 1.0, on one line. */
public final class CloudEvents {
    public static final String CONTENT_TYPE = "application/cloudevents+json; charset=UTF-8";

    /** The Kafka header that repeats the event's ID (Kafka binding, section 3.3.3). */
    public static final String ID_HEADER = "ce_id";

    private static final ObjectMapper JSON = new ObjectMapper();

    private CloudEvents() {}

    public static byte[] encode(ChangeEvent event) {
        String type = EventTypes.name(event.getType());
        ObjectNode root = JSON.createObjectNode()
                .put("specversion", "1.0")
                .put("id", event.getId())
                .put("source", "/muster")
                .put("type", type)
                .put("subject", event.getEndpoint())
                .put("time", event.getTime().toString())
                .put("datacontenttype", "application/json");
        if (event.getInitial()) {
            root.put("initial", true);
        }
        if (event.getTruncated()) {
            root.put("truncated", true);
        }
        ObjectNode data = root.putObject("data");
        event.getSoftware().ifPresent(change -> software(data, type.substring(type.lastIndexOf('.') + 1), change));
        event.getBaseline().ifPresent(baseline -> data.put("records", baseline.getRecords()));
        event.getVerdict().ifPresent(change -> verdict(data, change));
        try {
            return JSON.writeValueAsBytes(root);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void software(ObjectNode data, String action, SoftwareChange change) {
        data.put("action", action)
                .put("softwareId", change.getSoftwareId())
                .put("name", change.getName().orElse(null))
                .put("version", change.getVersion().orElse(null))
                .put("architecture", change.getArchitecture().orElse(null))
                .put("purl", change.getPurl().orElse(null))
                .put("locator", change.getLocator())
                .put("eid", change.getEid().orElse(null))
                .put("transition", change.getTransition() == Transition.NONE ? null : word(change.getTransition()))
                .put("otherVersion", change.getOtherVersion().orElse(null))
                .put("otherSoftwareId", change.getOtherSoftwareId().orElse(null));
    }

    private static void verdict(ObjectNode data, VerdictChange change) {
        data.put("id", change.getId())
                .put("validator", change.getValidator())
                .put("result", word(change.getResult()))
                .put("policyVersion", change.getPolicyVersion());
        change.getFailedRules().forEach(data.putArray("failedRules")::add);
        ArrayNode findings = data.putArray("findings");
        for (Finding finding : change.getFindings()) {
            findings.addObject()
                    .put("rule", finding.getRule())
                    .put("message", finding.getMessage())
                    .put("result", word(finding.getResult()))
                    .put("enforced", finding.getEnforced())
                    .put("remediation", finding.getRemediation().orElse(null))
                    .put("softwareId", finding.getSoftwareId().orElse(null));
        }
        data.put(
                "previousResult",
                change.getPreviousResult().map(CloudEvents::word).orElse(null));
        change.getPreviousFailedRules().forEach(data.putArray("previousFailedRules")::add);
    }

    private static String word(Enum<?> symbol) {
        return symbol.name().toLowerCase(Locale.ROOT);
    }
}
