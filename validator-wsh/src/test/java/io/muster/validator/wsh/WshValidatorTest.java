package io.muster.validator.wsh;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.policy.ActivePolicy;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.protocol.Bytes;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import io.muster.schemas.internal.Access;
import io.muster.schemas.internal.Decision;
import io.muster.schemas.internal.Lapse;
import io.muster.schemas.internal.LapseCause;
import io.muster.schemas.internal.PreviousVerdict;
import io.muster.schemas.internal.PromptKind;
import io.muster.schemas.internal.Route;
import io.muster.schemas.internal.Transport;
import io.muster.schemas.internal.WshRequest;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class WshValidatorTest {
    private static final Instant RECEIVED = Instant.parse("2030-01-01T00:00:00Z");
    private static final Route ROUTE = new Route(3, "gateway", "connection");
    /** Healthy but for a third-party firewall that is off. */
    private static final Bytes FIREWALL_OFF = Bytes.fromHex("0002000400013780"
            + "000700080001378001000000000700080001378000000600"
            + "0008000100000a000450000000000b000400000000"
            + "0008000101000a000450000000000b000400000003"
            + "0008000102000a000450000000000b000400000003"
            + "0008000103000b000400000004"
            + "0008000104000b000400ff0008");

    @Test
    void saysWhatWasJudgedByWhichPolicyAndWhy() {
        ValidationOutput output = under("enforcement: {mode: report}").validate(live(FIREWALL_OFF));

        Verdict verdict = output.verdict();
        assertThat(verdict.getResult()).isEqualTo(Result.NONCOMPLIANT);
        assertThat(verdict.getPolicyVersion()).isEqualTo(7);
        assertThat(verdict.getTime()).isEqualTo(RECEIVED);
        assertThat(verdict.getRejudged()).isFalse();
        assertThat(verdict.getStatement()).contains(FIREWALL_OFF.asBuffer());
        assertThat(verdict.getFindings()).extracting(Finding::getRule).containsExactly("firewall");
        assertThat(verdict.getFacts()).containsEntry("transport", "PT-TLS").containsEntry("access", "allowed");
        assertThat(output.reply().getRoute()).isEqualTo(ROUTE);
        assertThat(output.reply().getDecision())
                .contains(new Decision(
                        verdict.getId(),
                        Result.NONCOMPLIANT,
                        Access.ALLOWED,
                        "Firewall: not enabled (P: not enabled)",
                        List.of("Turn on the firewall.")));
    }

    @Test
    void repeatsItsVerdictOnlyForARedelivery() {
        WshRequest another =
                WshRequest.newBuilder(live(FIREWALL_OFF)).setId("another").build();
        Verdict first = under("{}").validate(live(FIREWALL_OFF)).verdict();

        assertThat(under("{}").validate(live(FIREWALL_OFF)).verdict()).isEqualTo(first);
        assertThat(under("{}").validate(another).verdict().getId()).isNotEqualTo(first.getId());
    }

    @Test
    void abstainsOnSilenceUnlessPolicyNamesTheEndpoint() {
        ValidationOutput free = under("enforcement: {requireHealth: [db-*]}").validate(live(null));
        ValidationOutput bound = under("enforcement: {requireHealth: [web-*]}").validate(live(null));

        assertThat(free.verdict()).isNull();
        assertThat(free.reply().getDecision()).isEmpty();
        assertThat(bound.verdict().getResult()).isEqualTo(Result.UNKNOWN);
    }

    @Test
    void promptsTheEndpointOnlyWhenJudgingAgainChangesWhatItWasTold() {
        ValidationOutput same = under("{}").validate(again(FIREWALL_OFF, Result.NONCOMPLIANT, "firewall"));
        ValidationOutput changed = under("{}").validate(again(FIREWALL_OFF, Result.NONCOMPLIANT, "antivirus"));

        assertThat(same.verdict().getRejudged()).isTrue();
        assertThat(same.reply()).isNull();
        assertThat(same.prompt()).isNull();
        assertThat(changed.prompt().getKind()).isEqualTo(PromptKind.REASSESS);
    }

    @Test
    void endsAnUnknownOnceHealthIsNoLongerRequired() {
        ValidationOutput output = under("{}").validate(again(null, Result.UNKNOWN, "noHealth"));

        assertThat(output.verdict().getResult()).isEqualTo(Result.COMPLIANT);
        assertThat(output.prompt()).isNotNull();
    }

    @Test
    void admitsNobodyUnderAPolicyThatItCannotRead() {
        ValidationOutput output = WshValidator.withoutPolicy(8, "unknown key").validate(live(FIREWALL_OFF));

        assertThat(output.verdict().getResult()).isEqualTo(Result.ERROR);
        assertThat(output.reply().getDecision().orElseThrow().getAccess()).isEqualTo(Access.RESTRICTED);
    }

    @Test
    void aLapseIsUnknownWhateverTheStatementAndKeepsIt() {
        WshRequest request = WshRequest.newBuilder(again(FIREWALL_OFF, Result.NONCOMPLIANT, "firewall"))
                .setLapse(new Lapse(LapseCause.REVOKED, RECEIVED, RECEIVED))
                .build();

        ValidationOutput output = under("{}").validate(request);

        assertThat(output.verdict().getResult()).isEqualTo(Result.UNKNOWN);
        assertThat(output.verdict().getFindings()).map(Finding::getRule).containsExactly("revoked");
        assertThat(output.verdict().getStatement()).contains(FIREWALL_OFF.asBuffer());
        assertThat(output.prompt()).isNull();
    }

    private static WshValidator under(String yaml) {
        return WshValidator.under(new ActivePolicy(7, PolicyReader.read(yaml)));
    }

    private static WshRequest live(Bytes statement) {
        return new WshRequest(
                "request",
                "web-1",
                RECEIVED,
                Transport.PT_TLS,
                ROUTE,
                statement == null ? null : statement.asBuffer(),
                null,
                null);
    }

    private static WshRequest again(Bytes statement, Result result, String failedRule) {
        return WshRequest.newBuilder(live(statement))
                .setRoute(null)
                .setPrevious(new PreviousVerdict(result, List.of(failedRule), 0L))
                .build();
    }
}
