package io.muster.protocol.pbtnc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PbStateTest {
    private interface Step {
        Optional<PbState> take(PbState state, Role sender, BatchType type);
    }

    @Test
    void permitsTheArrowsOfTheRfcAndNoOthers() {
        assertThat(arrows(PbState::afterSending))
                .containsExactlyInAnyOrder(
                        "INIT CLIENT CDATA SERVER_WORKING",
                        "INIT SERVER SDATA CLIENT_WORKING",
                        "SERVER_WORKING SERVER SDATA CLIENT_WORKING",
                        "SERVER_WORKING SERVER RESULT DECIDED",
                        "CLIENT_WORKING CLIENT CDATA SERVER_WORKING",
                        "DECIDED CLIENT CRETRY SERVER_WORKING",
                        "DECIDED SERVER SRETRY SERVER_WORKING");
    }

    @Test
    void aRetryThatCrossedTheOtherChangesNothing() {
        List<String> arrows = arrows(PbState::afterReceiving);
        arrows.removeAll(arrows(PbState::afterSending));
        assertThat(arrows)
                .containsExactlyInAnyOrder(
                        "SERVER_WORKING CLIENT CRETRY SERVER_WORKING",
                        "CLIENT_WORKING CLIENT CRETRY CLIENT_WORKING",
                        "SERVER_WORKING SERVER SRETRY SERVER_WORKING");
    }

    @Test
    void eitherEndMayCloseOnce() {
        for (Role sender : Role.values()) {
            for (PbState state : PbState.values()) {
                assertThat(state.afterSending(sender, BatchType.CLOSE))
                        .isEqualTo(state == PbState.END ? Optional.empty() : Optional.of(PbState.END));
            }
        }
    }

    /** All but those of CLOSE. */
    private static List<String> arrows(Step step) {
        List<String> arrows = new ArrayList<>();
        for (PbState state : PbState.values()) {
            for (Role sender : Role.values()) {
                for (BatchType type : BatchType.values()) {
                    step.take(state, sender, type)
                            .filter(next -> type != BatchType.CLOSE)
                            .ifPresent(next -> arrows.add(state + " " + sender + " " + type + " " + next));
                }
            }
        }
        return arrows;
    }
}
