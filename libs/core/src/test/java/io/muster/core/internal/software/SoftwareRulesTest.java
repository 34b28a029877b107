package io.muster.core.internal.software;

import static io.muster.core.internal.advisory.Osv.built;
import static io.muster.core.internal.advisory.Osv.tagged;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.muster.core.internal.advisory.Osv;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.schemas.SystemInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SoftwareRulesTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final Software[] INSTALLED = {tagged("telnetd-ssl", "0.17-4"), tagged("openssl", "3.0.9-1")};

    static Subject subject(String os, String release, Software... software) {
        return new Subject(
                "web-1",
                Map.of("env", "prod"),
                SystemInfo.newBuilder().setOsProduct(os).setOsVersion(release).build(),
                null,
                Arrays.stream(software)
                        .map(item ->
                                SoftwareRecord.newBuilder().setSoftware(item).build())
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            forbid: {name: "telnetd*"}                                  | NONCOMPLIANT
            forbid: {name: telnetd}                                     | COMPLIANT
            forbid: {softwareId: "*__openssl-*"}                        | NONCOMPLIANT
            forbid: {name: openssl, softwareId: "other*"}               | COMPLIANT
            forbid: {name: openssl, version: "< 3.0.11"}                | NONCOMPLIANT
            forbid: {name: openssl, version: "< 3.0.9"}                 | COMPLIANT
            require: {name: openssl}                                    | COMPLIANT
            require: {name: auditd}                                     | NONCOMPLIANT
            require: {name: openssl, version: ">= 3.0.11-1~deb12u2"}    | NONCOMPLIANT
            require: {name: "*", version: ">= 3, < 4"}                  | COMPLIANT
            require: {name: auditd}, mode: audit                        | COMPLIANT
            require: {name: auditd}, endpoints: [db-*, web-*]           | NONCOMPLIANT
            require: {name: auditd}, endpoints: [db-*]                  | COMPLIANT
            require: {name: auditd}, labels: {env: [test, prod]}        | NONCOMPLIANT
            require: {name: auditd}, labels: {env: test}                | COMPLIANT
            require: {name: auditd}, labels: {env: prod, site: "*"}     | COMPLIANT
            require: {name: auditd}, os: debian                         | NONCOMPLIANT
            require: {name: auditd}, os: Debian 12                      | NONCOMPLIANT
            require: {name: auditd}, os: [debian 11, ubuntu]            | COMPLIANT
            require: {name: auditd}, os: debian, endpoints: db-*        | COMPLIANT
            """)
    void judgesARule(String rule, Result expected) {
        assertThat(judge(rule, subject("Debian GNU/Linux", "12", INSTALLED)).result())
                .isEqualTo(expected);
    }

    @Test
    void saysWhatIsWrongAndWhatToDo() {
        Evaluation evaluation = judge(
                "forbid: {name: telnetd*}, remediation: Use SSH.}, {id: ssl, mode: audit,"
                        + " require: {name: openssl, version: '>= 3.0.11'}",
                subject("Debian", "12", INSTALLED));

        assertThat(evaluation.findings())
                .containsExactly(
                        new Finding(
                                "rule-1",
                                "Forbidden software is installed: telnetd-ssl 0.17-4.",
                                Result.NONCOMPLIANT,
                                true,
                                "Use SSH.",
                                "org__telnetd-ssl-0.17-4"),
                        new Finding(
                                "ssl",
                                "Required software is missing: openssl >= 3.0.11. Installed instead: openssl 3.0.9-1.",
                                Result.NONCOMPLIANT,
                                false,
                                "Install openssl >= 3.0.11.",
                                "org__openssl-3.0.9-1"));
    }

    @ParameterizedTest
    @CsvSource({"web-*, 2030-01-02, COMPLIANT", "web-*, 2030-01-01, NONCOMPLIANT", "db-*, 2030-01-02, NONCOMPLIANT"})
    void anExceptionHoldsForItsEndpointsUntilItExpires(String endpoints, String expires, Result expected) {
        Evaluation evaluation = judge(
                "forbid: {name: openssl}, exceptions: [{endpoints: %s, reason: Legacy., expires: %s}]"
                        .formatted(endpoints, expires),
                subject("Debian", "12", INSTALLED));

        assertThat(evaluation.result()).isEqualTo(expected);
        assertThat(evaluation.findings().get(0).getMessage().endsWith("Legacy."))
                .isEqualTo(expected == Result.COMPLIANT);
    }

    /** dpkg puts 1.0.a after 1.0.1, and rpm before. */
    @ParameterizedTest
    @CsvSource({
        "Debian, , COMPLIANT",
        "Rocky Linux, , NONCOMPLIANT",
        "Windows, , COMPLIANT",
        "Debian, rpm, NONCOMPLIANT"
    })
    void ordersVersionsAsThePackageManagerDoes(String os, String type, Result expected) {
        Software software = type == null ? tagged("a", "1.0.a") : built(type, "a", "1.0.a", "a", "1.0.a");

        assertThat(judge("require: {name: a, version: '> 1.0.1'}", subject(os, "9", software))
                        .result())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            forbid: {name: telnetd}                             | UNKNOWN
            require: {name: auditd}                             | UNKNOWN
            require: {name: openssl}                            | COMPLIANT
            forbid: {name: openssl}                             | NONCOMPLIANT
            forbid: {softwareId: "bare*"}                       | NONCOMPLIANT
            forbid: {softwareId: "other*"}                      | COMPLIANT
            forbid: {softwareId: "bare*", version: "< 2"}       | UNKNOWN
            """)
    void aRecordWithoutItsNameOrVersionLeavesDoubt(String rule, Result expected) {
        Software bare = Software.newBuilder().setSoftwareId("bare__telnetd-1").build();

        assertThat(judge(rule, subject("Debian", "12", bare, INSTALLED[1])).result())
                .isEqualTo(expected);
    }

    @Test
    void anUnknownSystemLeavesDoubtAndEarnsNoException() {
        String exception = ", exceptions: [{os: debian, reason: r, expires: 2031-01-01}]";

        assertThat(judge("forbid: {name: openssl}, os: debian", subject("", "", INSTALLED))
                        .result())
                .isEqualTo(Result.UNKNOWN);
        assertThat(judge("forbid: {name: openssl}, os: debian 12", subject("Debian", "", INSTALLED))
                        .result())
                .isEqualTo(Result.UNKNOWN);
        assertThat(judge("forbid: {name: openssl}" + exception, subject("", "", INSTALLED))
                        .result())
                .isEqualTo(Result.NONCOMPLIANT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"patch", "supplemental", "corpus"})
    void onlyAPrimaryTagMeetsARequirement(String type) {
        Software tag =
                Software.newBuilder(tagged("auditd", "2")).setTagType(type).build();
        Software old =
                Software.newBuilder(tagged("auditd", "1")).setTagType("primary").build();
        String why =
                " Only a primary tag shows that software is installed, so auditd 2 (a " + type + " tag) cannot count.";

        assertThat(judge("require: {name: auditd}", subject("Debian", "12", tag))
                        .findings())
                .extracting(Finding::getResult, Finding::getMessage)
                .containsExactly(tuple(Result.NONCOMPLIANT, "Required software is missing: auditd." + why));
        assertThat(judge("require: {name: auditd, version: '>= 2'}", subject("Debian", "12", tag, old))
                        .findings())
                .extracting(Finding::getMessage)
                .containsExactly("Required software is missing: auditd >= 2. Installed instead: auditd 1." + why);
        assertThat(judge("require: {softwareId: '*'}", subject("Debian", "12", tag))
                        .result())
                .isEqualTo(Result.NONCOMPLIANT);
        assertThat(judge("require: {name: auditd}", subject("Debian", "12", tag, old))
                        .result())
                .isEqualTo(Result.COMPLIANT);
        assertThat(judge("forbid: {name: auditd}", subject("Debian", "12", tag)).result())
                .isEqualTo(Result.NONCOMPLIANT);
    }

    @ParameterizedTest
    @CsvSource({
        "primary, UNKNOWN, UNKNOWN",
        "patch, NONCOMPLIANT, UNKNOWN",
        "corpus, NONCOMPLIANT, UNKNOWN",
        "supplemental, NONCOMPLIANT, COMPLIANT"
    })
    void aTagThatCannotMeetARequirementLeavesNoDoubtAboutIt(String type, Result required, Result forbidden) {
        Software.Builder tag = Software.newBuilder(tagged("auditd", "2")).setTagType(type);
        Subject unversioned = subject("Debian", "12", tag.setVersion(null).build());
        Subject unnamed = subject("Debian", "12", tag.setName(null).build());

        assertThat(judge("require: {name: auditd, version: '2'}", unversioned).result())
                .isEqualTo(required);
        assertThat(judge("require: {name: auditd}", unnamed).result()).isEqualTo(required);
        assertThat(judge("forbid: {name: auditd, version: '2'}", unversioned).result())
                .isEqualTo(forbidden);
    }

    @ParameterizedTest
    @CsvSource({
        "Alpine Linux, , NONCOMPLIANT",
        "Wolfi, , NONCOMPLIANT",
        "Debian, pkg:apk/alpine/runc, NONCOMPLIANT",
        "Alpine Linux, pkg:deb/debian/runc, COMPLIANT",
        "Debian, , COMPLIANT"
    })
    void apksOrderGoesByThePackageTypeAndThenByTheSystem(String system, String purl, Result result) {
        Software candidate = Software.newBuilder(tagged("runc", "1.0.0_rc95-r0"))
                .setPurl(purl)
                .build();

        assertThat(judge("forbid: {name: runc, version: '< 1.0.0-r0'}", subject(system, "3", candidate))
                        .result())
                .isEqualTo(result);
    }

    @Property(tries = 300, seed = "1")
    void theIndexFindsWhatTryingEveryRuleOnEveryRecordFinds(
            @ForAll @Size(min = 1, max = 8)
                    List<@Chars({'a', 'b', '*', '?'}) @StringLength(min = 1, max = 5) String> globs,
            @ForAll @Size(max = 5) List<@Chars({'a', 'b'}) @StringLength(max = 6) String> names) {
        String rules =
                globs.stream().map(glob -> "forbid: {name: '" + glob + "'}").collect(Collectors.joining("}, {"));
        Software[] software = names.stream().map(name -> tagged(name, "1")).toArray(Software[]::new);

        assertThat(judge(rules, subject("Debian", "12", software)).findings())
                .extracting(Finding::getRule)
                .isEqualTo(IntStream.range(0, globs.size())
                        .filter(i -> names.stream()
                                .anyMatch(name -> name.matches(
                                        globs.get(i).replace("?", ".").replace("*", ".*"))))
                        .mapToObj(i -> "rule-" + (i + 1))
                        .toList());
    }

    /** Trying each of 5,000 rules on each of 100,000 records would take minutes. */
    @Test
    @Timeout(30)
    void judgesTheLargestInventoryByTheLargestPolicyInAnyOrder() {
        String rules = IntStream.range(0, 5000)
                .mapToObj(
                        i -> i % 2 == 0 ? "forbid: {name: '*-" + i + "-*', version: '> 5'}" : "require: {name: 'lib*'}")
                .collect(Collectors.joining("}, {"));
        List<Software> software = new ArrayList<>();
        IntStream.range(0, 100_000)
                .forEach(i -> software.add(tagged("lib-" + i % 5000 + "-" + i, i % 5000 < 4 ? "6" : "1")));

        Evaluation evaluation = judge(rules, subject("Debian", "12", software.toArray(Software[]::new)));

        assertThat(evaluation.findings()).extracting(Finding::getRule).containsExactly("rule-1", "rule-3");
        assertThat(evaluation.findings().get(0).getMessage())
                .endsWith(" and more.")
                .hasSizeLessThan(200);
        Collections.reverse(software);
        assertThat(judge(rules, subject("Debian", "12", software.toArray(Software[]::new))))
                .isEqualTo(evaluation);
    }

    private static Evaluation judge(String rule, Subject subject) {
        return SoftwareRules.of(PolicyReader.read("software: [{" + rule + "}]")).evaluate(subject, Osv.index(), NOW);
    }
}
