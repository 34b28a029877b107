package io.muster.core.internal.policy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Writes a policy as JSON that {@link PolicyReader} reads back to an equal one. */
public final class PolicyWriter {
    private PolicyWriter() {}

    /** The health and enforcement settings are all there. A rule has only the keys that differ from their defaults. */
    public static ObjectNode json(ActivePolicy active) {
        Policy policy = active.policy();
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("version", active.version());
        health(root.putObject("health"), policy.health());
        health(root.putObject("healthXp"), policy.healthXp()).remove("antispyware");
        enforcement(root.putObject("enforcement"), policy.enforcement());
        ArrayNode rules = root.putArray("software");
        policy.software().forEach(rule -> rule(rules.addObject(), rule));
        for (Freshness freshness : policy.freshness()) {
            ObjectNode entry = root.withArrayProperty("freshness").addObject();
            scope(entry, freshness.scope());
            text(entry, "maxAge", freshness.maxAge());
        }
        return root;
    }

    private static ObjectNode health(ObjectNode json, HealthPolicy health) {
        json.put("firewall", health.firewall());
        protection(json.putObject("antivirus"), health.antivirus());
        protection(json.putObject("antispyware"), health.antispyware());
        json.put("automaticUpdates", health.automaticUpdates());
        HealthPolicy.SecurityUpdates updates = health.securityUpdates();
        json.putObject("securityUpdates")
                .put("enforce", updates.enforce())
                .put("minimumSeverity", word(updates.minimumSeverity()))
                .put("maxSyncAge", updates.maxSyncAge().toString())
                .put("windowsUpdate", updates.windowsUpdate())
                .put("wsus", updates.wsus());
        return json;
    }

    private static void protection(ObjectNode json, HealthPolicy.Protection protection) {
        json.put("enabled", protection.enabled()).put("upToDate", protection.upToDate());
    }

    private static void enforcement(ObjectNode json, Enforcement enforcement) {
        json.put("mode", word(enforcement.mode()));
        text(json, "probationUntil", enforcement.probationUntil());
        json.put("autoRemediate", enforcement.autoRemediate());
        text(json, "helpUrl", enforcement.helpUrl());
        texts(
                json,
                "remediationServers",
                enforcement.remediationServers().stream()
                        .map(InetAddress::getHostAddress)
                        .toList());
        json.put("withoutHealth", word(enforcement.withoutHealth()));
        texts(json, "requireHealth", enforcement.requireHealth());
    }

    private static void rule(ObjectNode json, Rule rule) {
        json.put("id", rule.id());
        rule.condition().accept(new Condition.Visitor() {
            @Override
            public void visit(Condition.Forbid forbid) {
                selector(json.putObject("forbid"), forbid.selector());
            }

            @Override
            public void visit(Condition.Require require) {
                selector(json.putObject("require"), require.selector());
            }

            @Override
            public void visit(Condition.Vulnerable vulnerable) {
                vulnerable(json.putObject("vulnerable"), vulnerable);
            }
        });
        scope(json, rule.scope());
        text(json, "mode", rule.mode() == Rule.Mode.ENFORCE ? null : word(rule.mode()));
        text(json, "remediation", rule.remediation());
        for (Exemption exemption : rule.exceptions()) {
            ObjectNode entry = json.withArrayProperty("exceptions").addObject();
            scope(entry, exemption.scope());
            texts(entry, "advisories", exemption.advisories());
            entry.put("reason", exemption.reason())
                    .put("expires", exemption.expires().toString());
        }
    }

    private static void selector(ObjectNode json, Condition.Selector selector) {
        text(json, "name", selector.name());
        text(json, "softwareId", selector.softwareId());
        text(json, "version", selector.version());
    }

    private static void vulnerable(ObjectNode json, Condition.Vulnerable rule) {
        text(json, "severity", rule.severity() == null ? null : rule.severity().word());
        flag(json, "fixAvailable", rule.fixAvailable());
        text(json, "grace", rule.grace().isZero() ? null : rule.grace());
        flag(json, "ignoreUnrated", rule.ignoreUnrated());
        flag(json, "allowPartialCoverage", rule.allowPartialCoverage());
        flag(json, "ignorePaidFixes", rule.ignorePaidFixes());
    }

    private static void scope(ObjectNode json, Scope scope) {
        texts(json, "endpoints", scope.endpoints());
        scope.labels().forEach((label, values) -> texts(json.withObjectProperty("labels"), label, values));
        texts(json, "os", scope.os());
    }

    private static void flag(ObjectNode json, String key, boolean set) {
        if (set) {
            json.put(key, true);
        }
    }

    private static void text(ObjectNode json, String key, @Nullable Object value) {
        if (value != null) {
            json.put(key, value.toString());
        }
    }

    private static void texts(ObjectNode json, String key, List<?> values) {
        values.forEach(value -> json.withArrayProperty(key).add(value.toString()));
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
