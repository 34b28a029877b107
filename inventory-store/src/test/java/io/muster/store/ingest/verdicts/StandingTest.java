package io.muster.store.ingest.verdicts;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.inventory.Evidence;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StandingTest {
    private final Standing heard = Standing.of(verdict(10, false, 'a'), null, null);

    @Test
    void aLateVerdictDoesNotReplaceANewerOne() {
        assertThat(heard.yieldsTo(verdict(9, false, 'b'))).isFalse();
        assertThat(heard.yieldsTo(verdict(11, false, 'b'))).isTrue();
    }

    @Test
    void anOldStatementJudgedAgainDoesNotReplaceAFreshOne() {
        assertThat(heard.yieldsTo(verdict(20, true, 'b'))).isFalse();
        assertThat(heard.yieldsTo(verdict(20, true, 'a'))).isTrue();
    }

    @Test
    void whatTheEndpointSaidMeanwhileReplacesAJudgingAgain() {
        Standing rejudged = Standing.of(verdict(20, true, 'a'), null, heard);

        assertThat(rejudged.heardAt()).isEqualTo(Instant.ofEpochSecond(10));
        assertThat(rejudged.yieldsTo(verdict(15, false, 'b'))).isTrue();
        assertThat(rejudged.yieldsTo(verdict(5, false, 'b'))).isFalse();
    }

    @Test
    void aLaggingInventoryJudgedAgainDoesNotReplaceAVerdictThatKnewMore() {
        Standing current = Standing.of(knowing(10, verdict(10, false, 'a')), null, null);

        assertThat(current.yieldsTo(knowing(9, verdict(20, true, 'a')))).isFalse();
        assertThat(current.yieldsTo(knowing(10, verdict(20, true, 'a')))).isTrue();
    }

    private static Verdict knowing(long second, Verdict verdict) {
        return Verdict.newBuilder(verdict)
                .setFacts(Map.of(Evidence.FACT, Instant.ofEpochSecond(second).toString()))
                .build();
    }

    private static Verdict verdict(long second, boolean rejudged, char statement) {
        return Verdict.newBuilder()
                .setId("v" + second)
                .setEndpoint("soh:pc")
                .setValidator("wsh")
                .setResult(Result.COMPLIANT)
                .setPolicyVersion(0)
                .setTime(Instant.ofEpochSecond(second))
                .setRejudged(rejudged)
                .setSubject("a statement")
                .setStatement(ByteBuffer.wrap(new byte[] {(byte) statement}))
                .build();
    }
}
