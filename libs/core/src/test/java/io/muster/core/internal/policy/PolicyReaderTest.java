package io.muster.core.internal.policy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.core.internal.advisory.Severity;
import io.muster.core.internal.version.VersionRange;
import io.muster.schemas.internal.PolicyVersion;
import io.muster.schemas.internal.ServiceTopics;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyReaderTest {

    static String everyKey() throws IOException {
        try (InputStream file = PolicyReaderTest.class.getResourceAsStream("every-key.yaml")) {
            return new String(file.readAllBytes(), UTF_8);
        }
    }

    @Test
    void readsTheHealthSettings() throws IOException {
        Policy policy = PolicyReader.read(everyKey());

        assertThat(policy.health())
                .isEqualTo(new HealthPolicy(
                        false,
                        new HealthPolicy.Protection(true, false),
                        new HealthPolicy.Protection(false, false),
                        false,
                        new HealthPolicy.SecurityUpdates(
                                true, HealthPolicy.UpdateSeverity.LOW, Duration.ofHours(48), false, true)));
        assertThat(policy.healthXp().firewall()).isFalse();
        assertThat(policy.healthXp().automaticUpdates()).isTrue();
        assertThat(policy.enforcement())
                .isEqualTo(new Enforcement(
                        Enforcement.Mode.PROBATION,
                        Instant.parse("2030-01-31T16:00:00Z"),
                        true,
                        "https://help.example.org/nap",
                        List.of(InetAddress.getByName("192.0.2.1"), InetAddress.getByName("2001:db8::1")),
                        Enforcement.WithoutHealth.ALLOW,
                        List.of(Glob.of("laptop-*"))));
    }

    @Test
    void readsTheRulesAndKeepsANumberAsItWasWritten() throws IOException {
        List<Rule> rules = PolicyReader.read(everyKey()).software();

        assertThat(rules.get(0))
                .isEqualTo(new Rule(
                        "no-telnet",
                        new Condition.Forbid(new Condition.Selector(
                                Glob.of("telnetd*"), Glob.of("org.*"), VersionRange.parse("1.10"))),
                        new Scope(
                                List.of(Glob.of("web-*")),
                                Map.of(
                                        "env",
                                        List.of(Glob.of("prod"), Glob.of("stag*")),
                                        "tier",
                                        List.of(Glob.of("1"))),
                                List.of(Glob.of("debian 12"))),
                        Rule.Mode.AUDIT,
                        "Retirez le serveur telnet, s'il vous plaît.",
                        List.of()));
        assertThat(rules.get(1).id()).isEqualTo("rule-2");
        assertThat(rules.get(2).condition())
                .isEqualTo(new Condition.Vulnerable(Severity.HIGH, true, Duration.ofDays(7), true, true, true));
        assertThat(rules.get(2).exceptions())
                .extracting(Exemption::advisories, Exemption::expires)
                .containsExactly(tuple(List.of(Glob.of("CVE-2024-6387")), Instant.parse("2030-01-31T00:00:00Z")));
    }

    @Test
    void readsFreshnessInItsOrder() throws IOException {
        assertThat(PolicyReader.read(everyKey()).freshness())
                .containsExactly(
                        new Freshness(
                                new Scope(
                                        List.of(Glob.of("db-*")),
                                        Map.of("role", List.of(Glob.of("server"))),
                                        List.of(Glob.of("debian"))),
                                Duration.ofMinutes(10)),
                        new Freshness(new Scope(List.of(), Map.of(), List.of()), Duration.ofDays(3)));
    }

    @Test
    void refusesAnAgeThatIsMissingOrTooShortToKeep() {
        assertThat(PolicyReader.read("freshness: [{maxAge: 5s}]").freshness()).hasSize(1);
        assertThatThrownBy(() -> PolicyReader.read("freshness: [{maxAge: 4s}]"))
                .hasMessageContaining("freshness[0].maxAge")
                .hasMessageContaining("is shorter than 5s");
        assertThatThrownBy(() -> PolicyReader.read("freshness: [{os: debian}]")).hasMessageContaining("needs maxAge");
    }

    @Test
    void keepsANumberInJsonToo() {
        Policy policy = PolicyReader.read("{\n\t\"software\": [{\"forbid\": {\"name\": \"a\", \"version\": 1.10}}]}");

        assertThat(((Condition.Forbid) policy.software().get(0).condition())
                        .selector()
                        .version())
                .hasToString("1.10");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "software: []", "software:\nhealth:\n", "---\n{}\n...\n", "{\"version\": 7}"})
    void everyKeyIsOptional(String text) {
        assertThat(PolicyReader.read(text)).isEqualTo(Policy.DEFAULTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsAFileHoweverItWasSaved(String encoding) throws IOException {
        String text = everyKey();
        Policy expected = PolicyReader.read(text);
        Charset charset = Charset.forName(encoding);

        assertThat(PolicyReader.read(text.getBytes(charset))).isEqualTo(expected);
        assertThat(PolicyReader.read(("\uFEFF" + text.replace("\n", "\r\n")).getBytes(charset)))
                .isEqualTo(expected);
    }

    @Test
    void doesNotGuessAtACodePage() throws IOException {
        byte[] file = everyKey().getBytes(ISO_8859_1);

        assertThatThrownBy(() -> PolicyReader.read(file))
                .hasMessage("line 21: the text is not valid UTF-8; save the file as UTF-8");
    }

    @Test
    void namesEachMistakeWithItsLineKeyAndNearestValidKey() {
        assertThat(mistakes("""
                        health:
                          firewal: true
                        software:
                          - id: a
                            forbidden: {name: x}
                          - id: b
                            require: {nmae: x}
                            mode: adit
                        """))
                .extracting(Mistake::line, Mistake::key, Mistake::suggestion)
                .containsExactly(
                        tuple(2, "health.firewal", "firewall"),
                        tuple(5, "software[0].forbidden", "forbid"),
                        tuple(7, "software[1].require.nmae", "name"),
                        tuple(8, "software[1].mode", "audit"));
        assertThat(mistakes("{\n\"health\": {\n\"automaticupdates\": true}}"))
                .extracting(Mistake::line, Mistake::suggestion)
                .containsExactly(tuple(3, "automaticUpdates"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                    | the policy is empty
            just words                                            | expected keys with values
            {health: {}, health: {}}                              | already set on line 1
            health: {firewall: maybe}                             | is not true or false
            health: {firewall: }                                  | has no value
            healthXp: {antispyware: true}                         | unknown key
            health: {securityUpdates: {maxSyncAge: PT73H}}        | longer than PT72H
            health: {securityUpdates: {maxSyncAge: 22}}           | is not a duration
            enforcement: {mode: probation}                        | needs probationUntil
            enforcement: {probationUntil: 2030-01-31T17:00:00}    | with its zone
            enforcement: {helpUrl: "javascript:x()"}              | is not an http or https URL
            enforcement: {remediationServers: [wsus.example.org]} | is not an IPv4 or IPv6 address
            software: {forbid: {name: a}}                         | expected a list
            software: [{id: a}]                                   | needs one of forbid, require and vulnerable
            software: [{forbid: {version: 1}}]                    | needs a name or a softwareId
            software: [{forbid: {name: a}, require: {name: b}}]   | write two rules
            software: [{forbid: {name: *a}}]                      | put quotes around
            software: [{forbid: {name: a, version: != 1}}]        | put quotes around
            software: [{forbid: {name: a, version: "=> 1"}}]      | is not a version range
            software: [{forbid: {name: "a\\0"}}]                  | holds a NUL
            software: [{forbid: {name: a}, endpoints: []}]        | is empty
            software: [{forbid: {name: a}, labels: {}}]           | is empty
            software: [{id: a, forbid: {name: a}}, {id: a, forbid: {name: b}}]       | already the ID
            software: [{forbid: {name: a}, exceptions: [{reason: r}]}]               | needs expires
            software: [{forbid: {name: a}, exceptions: [{expires: 2030-01-01}]}]     | needs a reason
            software: [{forbid: {name: a}, exceptions: [{reason: r, expires: 2030-02-30}]}] | is not a real date
            software: !!javax.script.ScriptEngineManager []       | as a tag
            software: [{forbid: {name: telnetd\u00A0}}]           | holds U+00A0
            software: [{forbid: {name: \u201Ctelnetd\u201D}}]     | holds U+201C
            software: [{forbid: {name: a, version: 1.2\u200B}}]   | holds U+200B
            software: [{forbid: {name: a}, os: "\\e[32mdebian"}]  | holds U+001B
            {// note "software": []}} | not valid JSON
            {"software": [}                                       | not valid JSON
            """)
    void refuses(String text, String complaint) {
        assertThat(mistakes(text))
                .singleElement()
                .extracting(Mistake::message)
                .asString()
                .contains(complaint);
    }

    @Test
    void refusesASecondDocumentAndTabs() {
        assertThat(mistakes("health: {}\n---\nsoftware: []").get(0).describe()).startsWith("line 2: a second document");
        assertThat(mistakes("health:\n\tfirewall: true").get(0).describe()).contains("line 2", "not tabs");
    }

    @Test
    void namesANoBreakSpaceOnItsOwnLine() {
        assertThat(mistakes("health:\n  firewall:\u00A0true\n  antivirus: true")
                        .get(0)
                        .describe())
                .startsWith("line 2: a no-break space");
    }

    @Test
    void followsAnchorsAndMerges() {
        Policy policy = PolicyReader.read("""
                software:
                  - &base {id: a, forbid: {name: x}, endpoints: &web ["web-*"]}
                  - {<<: *base, id: b}
                  - {id: c, require: {name: y}, endpoints: *web}
                """);

        assertThat(policy.software()).extracting(Rule::id).containsExactly("a", "b", "c");
        assertThat(policy.software()).allMatch(rule -> rule.scope().endpoints().equals(List.of(Glob.of("web-*"))));
    }

    @Test
    @Timeout(10)
    void refusesAliasesThatExplodeAndDeepNesting() {
        String laughs = "a0: &a0 [x]\n"
                + IntStream.range(1, 40)
                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                        .collect(Collectors.joining());

        assertThat(mistakes(laughs).get(0).message()).contains("aliases expand");
        assertThat(mistakes("[".repeat(100_000)).get(0).message()).contains("levels deep");
        assertThat(mistakes("{\"a\":".repeat(100_000)).get(0).message()).contains("levels deep");
    }

    @Test
    void takesFiveThousandRulesAndNoMore() {
        assertThat(PolicyReader.read(rules(5000)).software()).hasSize(5000);
        assertThat(mistakes(rules(5001)).get(0).message()).isEqualTo("has 5001 entries; the limit is 5000");
    }

    @Test
    void takesOneMebibyteInAnyEncodingAndFitsItInOneRecord() {
        StringBuilder noise = new StringBuilder(rules(10));
        Random random = new Random(1);
        while (noise.length() < Policy.MAX_BYTES) {
            noise.append(
                    noise.length() % 80 == 0
                            ? "\n#"
                            : noise.charAt(noise.length() - 1) == '\n' ? "#" : (char) ('!' + random.nextInt(94)));
        }
        String text = noise.substring(0, Policy.MAX_BYTES);

        PolicyVersion record = ActivePolicy.publish(
                3, PolicyReader.decode(text.getBytes(Charset.forName("UTF-16"))), "admin", Instant.EPOCH);

        assertThat(ServiceTopics.POLICY.codec().encode(record).length).isLessThan(1_000_000);
        assertThat(ActivePolicy.of(record)).isEqualTo(new ActivePolicy(3, PolicyReader.read(rules(10))));
        assertThatThrownBy(() -> PolicyReader.read((text + " ").getBytes(UTF_8)))
                .isInstanceOf(PolicyTooLargeException.class);
    }

    private static String rules(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "- {id: r" + i + ", forbid: {name: p" + i + "}}\n")
                .collect(Collectors.joining("", "software:\n", ""));
    }

    private static List<Mistake> mistakes(String text) {
        return catchThrowableOfType(InvalidPolicyException.class, () -> PolicyReader.read(text))
                .mistakes();
    }
}
