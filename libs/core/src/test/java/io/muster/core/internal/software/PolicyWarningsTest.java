package io.muster.core.internal.software;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.core.internal.software.Fleet.Member;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyWarningsTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final Platform DEBIAN = new Platform("Debian GNU/Linux", "12");
    private static final String WHY = "reason: r, expires: 2031-01-01";
    private static final Fleet FLEET = new Fleet(
            List.of(
                    new Member("WEB-01", Map.of("Env", "prod"), DEBIAN),
                    new Member("db-1", Map.of("env", "Test", "team", "red"), new Platform("Rocky Linux", "9.4")),
                    new Member("new-1", Map.of("site", "oslo"), null),
                    new Member("web-02", Map.of("env", "prod"), DEBIAN)),
            List.of(
                    installed("bash", "5.2", 0, 1, 3),
                    installed("openssh-server", "1:9.2p1-2", 0, 3),
                    installed("openssh-server", "8.7p1-38.el9", 1),
                    installed("NetworkManager", "0:1.46", 1)));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "require: {name: bash, version: '>= 5'}",
                "require: {name: bash}, endpoints: ['web-*', 'WEB-*'], os: Debian 12",
                "require: {name: absent}, endpoints: 'new-*', labels: {site: oslo}, os: rocky 9",
                "require: {name: NetworkManager, version: '> 1'}",
                "forbid: {name: openssh-server, version: '< 9.8'}, os: rocky",
                "forbid: {name: openssh-server, version: '< 1:9.8'}",
                "forbid: {name: openssh-server, version: '< 0:9.8'}",
                "forbid: {name: openssh-server, version: '< 9.8 || >= 1:0, < 1:9.8'}",
                "forbid: {name: bash}, exceptions: [{endpoints: '*', " + WHY + "}]",
                "vulnerable: {}, labels: {team: red}"
            })
    void aRuleThatMatchesWhatItMeansHasNoWarning(String rule) {
        assertThat(warnings("software: [{" + rule + "}]", FLEET)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            endpoints: 'web-*'                  | the name "web-*" and misses the endpoint "WEB-01" only by letter case.
            endpoints: 'W[e]b-0?'               | misses the endpoint "WEB-01", and 1 more, only by letter case.
            endpoints: ['db-*', 'mail-*']       | the name "mail-*", which matches no endpoint.
            labels: {env: prod}                 | env="prod" and misses the endpoint "WEB-01" (Env="prod") only by
            labels: {env: test}                 | misses the endpoint "db-1" (env="Test") only by letter case.
            labels: {tema: red}                 | the label tema="red", which matches no endpoint.
            labels: {team: [red, blue]}         | the label team="blue", which matches no endpoint.
            os: debian 11                       | they report: "Debian GNU/Linux 12", "Rocky Linux 9.4".
            labels: {team: red}, os: debian     | matches no endpoint, since none meets all parts
            """)
    void everyKindOfScopeIsCompared(String scope, String words) {
        Map<String, String> policies = Map.of(
                "The rule r ", "software: [{id: r, vulnerable: {}, " + scope + "}]",
                "The exception of the rule r ",
                        "software: [{id: r, vulnerable: {}, exceptions: [{" + scope + ", " + WHY + "}]}]",
                "Entry 1 of freshness ", "freshness: [{maxAge: 1h, " + scope + "}]");

        policies.forEach((owner, policy) -> assertThat(warnings(policy, FLEET))
                .singleElement()
                .asString()
                .startsWith(owner)
                .contains(words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            forbid: {name: openssh-server, version: '< 9.8'}       | "WEB-01" has openssh-server 1:9.2p1-2.
            require: {name: 'openssh*', version: '>= 1:9, < 10'}   | Write "1:10".
            forbid: {name: networkmanager}                         | misses "NetworkManager" on the endpoint "db-1"
            require: {name: bash, softwareId: 'ID-*'}              | misses "id-bash" on the endpoint "WEB-01"
            forbid: {softwareId: '*manager'}                       | misses "id-NetworkManager"
            forbid: {name: telnetd}                                | r (the name "telnetd"). That is fine if
            require: {name: NetworkManager}, os: debian            | so none of them passes it.
            forbid: {name: bash}, exceptions: [{WHY}]              | has no scope, so it turns the rule off
            vulnerable: {}, exceptions: [{advisories: CVE-1, WHY}] | has no scope, so it excepts its advisories
            vulnerable: {}, endpoints: 'db-*', exceptions: [{endpoints: new-1, WHY}] | that the rule applies to.
            vulnerable: {}, exceptions: [{endpoints: gone, reason: r, expires: 2020-01-01}] | expired at 2020
            """)
    void aRuleIsComparedWithTheSoftwareInItsScope(String rule, String words) {
        assertThat(warnings("software: [{id: r, " + rule.replace("WHY", WHY) + "}]", FLEET))
                .singleElement()
                .asString()
                .contains(words);
    }

    @Test
    void requireHealthAndTheOrderOfFreshnessAreChecked() {
        String policy = "{enforcement: {requireHealth: ['DB-*']}, freshness: [{maxAge: 3d}, {maxAge: 1h, os: debian}]}";

        assertThat(warnings(policy, FLEET))
                .satisfiesExactly(
                        first -> assertThat(first)
                                .startsWith("enforcement.requireHealth")
                                .contains("\"db-1\""),
                        second -> assertThat(second).startsWith("Entry 1 of freshness has no scope"));
    }

    @Test
    void anEmptyFleetIsOneWarningAtMost() {
        Fleet empty = new Fleet(List.of(), List.of());

        assertThat(warnings("software: [{forbid: {name: a}}, {require: {name: b}}]", empty))
                .isEmpty();
        assertThat(warnings("software: [{forbid: {name: a}, os: x}, {require: {name: b}, endpoints: y}]", empty))
                .singleElement()
                .asString()
                .startsWith("There are no endpoints yet");
    }

    @Test
    void whatAnEndpointSaysIsShortenedAndStaysOnOneLine() {
        Fleet fleet = new Fleet(FLEET.endpoints(), List.of(installed("TELNET\n\033" + "d".repeat(9000), "1", 0)));

        assertThat(warnings("software: [{forbid: {name: 'telnet*'}}]", fleet))
                .singleElement()
                .asString()
                .contains("\"TELNET??ddd")
                .hasSizeLessThan(400);
    }

    @Test
    @Timeout(30)
    void theLargestPolicyOverALargeFleetGivesFewWarningsOfEachKind() {
        Fleet fleet = new Fleet(
                IntStream.range(0, 10_000)
                        .mapToObj(i -> new Member("Host-" + i, Map.of("env", "prod", "rack", "r" + i), DEBIAN))
                        .toList(),
                IntStream.range(0, 50_000)
                        .mapToObj(i -> installed("lib" + i, "1:1", i % 10_000))
                        .toList());
        String rules = IntStream.range(0, 5000)
                .mapToObj(i ->
                        "{forbid: {name: 'lib%d*', version: '< 2'}, endpoints: 'host-%d*', os: debian, labels: {env: prod, rack: [r%d, x]}}"
                                .formatted(i, i, i))
                .collect(Collectors.joining(","));

        assertThat(warnings("software: [" + rules + "]", fleet))
                .hasSize(33)
                .contains(
                        "Not shown: 4990 more about letter case.",
                        "Not shown: 4990 more about epochs.",
                        "Not shown: 4990 more about scopes that match nothing.");
    }

    @Test
    void oneEndpointIsWarnedOfEachPartThatMissesItOnlyByCase() {
        CaseWarnings warnings = new CaseWarnings(PolicyReader.read("""
                software:
                  - {id: web, forbid: {name: a}, endpoints: ["web-*", "köln-?"], labels: {env: prod}}
                  - {id: both, forbid: {name: a}, endpoints: ["web-*", "WEB-*"]}
                """), NOW);

        assertThat(warnings.of("web-1", Map.of("env", "prod", "ENV", "prod"))).isEmpty();
        assertThat(warnings.of("DB-1", Map.of("Env", "test"))).isEmpty();
        assertThat(warnings.of("KÖLN-1", Map.of())).hasSize(1);
        assertThat(warnings.of("db-1", Map.of("env", "Prod"))).hasSize(1);
        assertThat(warnings.of("WEB-01", Map.of("Env", "prod")))
                .hasSize(2)
                .allMatch(warning -> warning.startsWith("The rule web "));
    }

    /** As the store does it: with only the software that the policy is said to concern. */
    private static List<String> warnings(String text, Fleet fleet) {
        Policy policy = PolicyReader.read(text);
        Predicate<Software> concerns = PolicyWarnings.concerns(policy).orElse(software -> false);
        List<Fleet.Installed> software = fleet.software().stream()
                .filter(item -> concerns.test(item.software()))
                .toList();
        return PolicyWarnings.of(policy, new Fleet(fleet.endpoints(), software), NOW);
    }

    private static Fleet.Installed installed(String name, String version, int... endpoints) {
        BitSet holders = new BitSet();
        IntStream.of(endpoints).forEach(holders::set);
        return new Fleet.Installed(
                Software.newBuilder()
                        .setSoftwareId("id-" + name)
                        .setName(name)
                        .setVersion(version)
                        .build(),
                holders);
    }
}
