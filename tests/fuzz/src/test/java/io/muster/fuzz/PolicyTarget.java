package io.muster.fuzz;

import static io.muster.fuzz.Checks.attempt;
import static io.muster.fuzz.Checks.same;
import static io.muster.fuzz.Checks.texts;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.InvalidPolicyException;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.core.internal.policy.PolicyWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A policy in YAML or JSON. What the API shows of a policy reads back as that policy. */
final class PolicyTarget implements Target {
    private static final String YAML = """
            health: &health
              antivirus: {enabled: yes, upToDate: off}
              securityUpdates: {enforce: true, minimumSeverity: low, maxSyncAge: 22h}
            healthXp: {<<: *health, firewall: false}
            enforcement: {mode: probation, probationUntil: 2030-01-31T17:00:00+01:00, autoRemediate: true}
            software:
              - id: no-telnet # a comment
                forbid: {name: "telnet[d-]*", version: ">= 1:0.17, < 2 || 3"}
                os: [Debian*]
                labels: {site: lab}
                mode: audit
                remediation: >
                  Remove it.
              - require: {softwareId: 'example.org__?'}
                endpoints: web-*
              - vulnerable: {severity: high, fixAvailable: true, grace: P7D}
                exceptions:
                  - {advisories: [cve-2024-*], reason: "Not \\u00e9xposed", expires: 2030-01-31}
            """;
    private static final String SERVERS = """
            enforcement:
              helpUrl: https://help.example/a?b
              remediationServers: [192.0.2.1, "2001:db8::1"]
            """;

    @Override
    public List<byte[]> seeds() {
        List<byte[]> seeds = new ArrayList<>(texts(YAML, SERVERS, json(PolicyReader.read(YAML))));
        seeds.add(SERVERS.getBytes(UTF_16));
        return seeds;
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Optional<Policy> policy = attempt(InvalidPolicyException.class, () -> PolicyReader.read(input));
        policy.ifPresent(read -> same(read, PolicyReader.read(json(read).getBytes(UTF_8))));
        return policy.isPresent();
    }

    private static String json(Policy policy) {
        return PolicyWriter.json(new ActivePolicy(1, policy)).toString();
    }
}
