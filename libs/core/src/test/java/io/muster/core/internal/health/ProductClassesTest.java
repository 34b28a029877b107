package io.muster.core.internal.health;

import static io.muster.core.internal.health.Client.CLIENT_FAILURE;
import static io.muster.core.internal.health.Client.answerWith;
import static io.muster.core.internal.health.Client.codes;
import static io.muster.core.internal.health.Client.hex;
import static io.muster.core.internal.health.Client.products;
import static io.muster.core.internal.health.Client.response;
import static io.muster.core.internal.health.Client.status;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.policy.Policy;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Firewall, antivirus and antispyware, as [MS-WSH] section 3.3.5.2 judges them. */
class ProductClassesTest {
    private static final Map<Integer, String> KEYS = Map.of(0, "firewall", 1, "antivirus", 2, "antispyware");
    private static final int SERVICE_DOWN = 0xC0FF0003;

    /** For each status from 0 to 15: code 1, and code 2 where signatures must be current. */
    private static final int[][] CODES = {
        {0xC0FF0047, 0xC0FF0048}, {0, 0xC0FF0048}, {0xC0FF0047, 0}, {0, 0},
        {0xC0FF0001, 0xC0FF0004}, {0, 0xC0FF0004}, {0xC0FF0001, 0}, {0, 0},
        {0xC0FF0047, 0xC0FF0048}, {0, 0xC0FF0048}, {0xC0FF0047, 0}, {0, 0},
        {0xC0FF0001, 0xC0FF0004}, {0, 0xC0FF0004}, {0xC0FF0001, 0}, {0, 0}
    };

    private static final List<Set<Integer>> PRECEDENCE =
            List.of(Set.of(4, 5, 6, 12, 13, 14), Set.of(1), Set.of(2), Set.of(0, 8, 9, 10));

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void answersEveryStatusOfAScannerUnderEverySetting(int scanner) {
        for (int status = 0; status < 16; status++) {
            String reported = products(status);
            expect(scanner, reported, policy(scanner, true, true), codes(CODES[status]));
            expect(scanner, reported, policy(scanner, true, false), codes(CODES[status][0], 0));
            expect(scanner, reported, policy(scanner, false, true), codes(0, 0));
            expect(scanner, reported, policy(scanner, false, false), codes(0, 0));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, true", "1, false", "2, true", "2, false"})
    void judgesEachOfEveryPairOfScannersAlone(int scanner, boolean upToDate) {
        Set<Integer> passing = upToDate ? Set.of(3, 7, 11, 15) : Set.of(1, 3, 5, 7, 9, 11, 13, 15);
        for (int first = 0; first < 16; first++) {
            for (int second = 0; second < 16; second++) {
                int[] reported = CODES[rank(second) < rank(first) ? second : first];
                String expected = passing.contains(first) || passing.contains(second)
                        ? codes(0, 0)
                        : codes(reported[0], upToDate ? reported[1] : 0);
                expect(scanner, products(first, second), policy(scanner, true, upToDate), expected);
            }
        }
    }

    @Test
    void doesNotAddOneProductsEnabledToAnothersUpToDate() {
        expect(1, products(2, 1), Policy.DEFAULTS, codes(0, 0xC0FF0048));
    }

    @Test
    void answersEveryFirewallStatusAndEveryPair() {
        Set<Integer> enabled = Set.of(1, 3, 5, 7, 9, 11, 13, 15);
        Set<Integer> microsoft = Set.of(4, 6, 12, 14);
        for (int first = 0; first < 16; first++) {
            expect(0, products(first), Policy.DEFAULTS, codes(CODES[first][0]));
            expect(0, products(first), Policies.health("firewall: false"), codes(0));
            for (int second = 0; second < 16; second++) {
                int failure = microsoft.contains(first) || microsoft.contains(second) ? 0xC0FF0001 : 0xC0FF0047;
                boolean passes = enabled.contains(first) || enabled.contains(second);
                expect(0, products(first, second), Policy.DEFAULTS, codes(passes ? 0 : failure));
            }
        }
    }

    @Test
    void passesASnoozedProductAndRecordsIt() {
        HealthJudgement judgement = Client.healthy().with(1, products(0xB)).judgedBy(Policy.DEFAULTS);

        assertThat(judgement.result()).isEqualTo(Result.COMPLIANT);
        assertThat(judgement.facts()).containsEntry("antivirus", "P: enabled, up to date, snoozed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"C0FF0002", "C0FF0003", "C0FF0018", "00FF0008"})
    void echoesAnErrorInPlaceOfProductsWithTheFailureCategory(String digits) {
        int code = hex(digits);
        expect(0, status(code), Policy.DEFAULTS, codes(code) + CLIENT_FAILURE);
        expect(0, status(code), Policies.health("firewall: false"), codes(0));
        for (int scanner = 1; scanner <= 2; scanner++) {
            expect(scanner, status(code), policy(scanner, true, true), codes(code, 0) + CLIENT_FAILURE);
            expect(scanner, status(code), policy(scanner, true, false), codes(code, 0) + CLIENT_FAILURE);
            expect(scanner, status(code), policy(scanner, false, true), codes(0, 0));
        }
    }

    @Test
    void neverReadsAnErrorCodeAsTheBitsOfAHealthyProduct() {
        expect(0, products(SERVICE_DOWN), Policy.DEFAULTS, codes(SERVICE_DOWN));
        expect(0, products(SERVICE_DOWN, 0), Policy.DEFAULTS, codes(0xC0FF0047));
        expect(1, products(SERVICE_DOWN), Policy.DEFAULTS, codes(SERVICE_DOWN, 0));
        expect(1, products(0x00FF0007), Policy.DEFAULTS, codes(0x00FF0007, 0));
        expect(1, products(0xC0000007), Policy.DEFAULTS, codes(0xC0000007, 0));
        expect(1, products(SERVICE_DOWN, 0), Policy.DEFAULTS, codes(0xC0FF0047, 0xC0FF0048));
        expect(1, products(SERVICE_DOWN, 3), Policy.DEFAULTS, codes(0, 0));
    }

    @Test
    void ignoresTheUpperBitsOfAnyOtherStatus() {
        expect(1, products(0x12345673), Policy.DEFAULTS, codes(0, 0));
        expect(1, products(2, 0x101), Policy.DEFAULTS, codes(0, 0xC0FF0048));
    }

    @Test
    void explainsAFailureWithTheProductAndTheRemedy() {
        Finding finding = Client.healthy()
                .with(1, products(1))
                .judgedBy(Policy.DEFAULTS)
                .findings()
                .get(0);

        assertThat(finding.getMessage()).isEqualTo("Antivirus: signatures are out of date (P: enabled, out of date)");
        assertThat(finding.getRemediation()).contains("Update the antivirus signatures.");
    }

    private static int rank(int status) {
        return (int)
                PRECEDENCE.stream().takeWhile(group -> !group.contains(status)).count();
    }

    private static Policy policy(int scanner, boolean enabled, boolean upToDate) {
        return Policies.health("%s: {enabled: %s, upToDate: %s}".formatted(KEYS.get(scanner), enabled, upToDate));
    }

    private static void expect(int healthClass, String reported, Policy policy, String answer) {
        HealthJudgement judgement = Client.healthy().with(healthClass, reported).judgedBy(policy);
        boolean passes = answer.equals(codes(0)) || answer.equals(codes(0, 0));

        assertThat(response(judgement)).as(reported).isEqualTo(answerWith(healthClass, answer));
        assertThat(judgement.result()).as(reported).isEqualTo(passes ? Result.COMPLIANT : Result.NONCOMPLIANT);
        assertThat(judgement.findings().stream().map(Finding::getRule))
                .isEqualTo(passes ? List.of() : List.of(KEYS.get(healthClass)));
    }
}
