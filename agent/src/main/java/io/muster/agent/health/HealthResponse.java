package io.muster.agent.health;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SystemAttribute.QuarantineState;
import io.muster.protocol.soh.SystemEntry;
import io.muster.protocol.wsh.ClassAnswer;
import io.muster.protocol.wsh.WshResponse;
import io.muster.protocol.wsh.WshStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A validator's answer: its entry, and the system entry if the server had a quarantine state to give. */
record HealthResponse(List<ClassAnswer> answers, Optional<QuarantineState> quarantine) {
    static final HealthResponse NONE = new HealthResponse(List.of(), Optional.empty());

    /**
     * Reads the body of a PA message.
     *
     * @throws MalformedException if it is not a run of report entries
     */
    static HealthResponse decode(Bytes body) {
        List<ClassAnswer> answers = new ArrayList<>();
        Optional<QuarantineState> quarantine = Optional.empty();
        for (ReportEntry entry : ReportEntry.split(body, 0)) {
            if (entry.healthId() == WshStatement.HEALTH_ID) {
                answers.addAll(WshResponse.decode(entry).answers());
            } else if (entry.healthId() == SystemEntry.HEALTH_ID) {
                quarantine = SystemEntry.decode(entry).find(QuarantineState.class);
            }
        }
        return new HealthResponse(answers, quarantine);
    }

    /** The f bit. */
    boolean remediationRequired() {
        return quarantine.map(QuarantineState::remediationRequired).orElse(false);
    }

    /** What section 3.2.5.3 tells the user, with what was reported of each class. */
    List<String> inWords(HealthState reported) {
        List<String> lines = new ArrayList<>();
        for (ClassAnswer answer : answers) {
            String subject = answer.healthClass().words();
            lines.add(Character.toUpperCase(subject.charAt(0))
                    + subject.substring(1)
                    + (answer.passed() ? ": accepted (" : ": not accepted (")
                    + reported.describe(answer.healthClass())
                    + (answer.passed() ? ")" : "). " + answer.remedy()));
        }
        quarantine.ifPresent(state -> {
            state.probationEnd().toInstant().ifPresent(end -> lines.add("Probation ends: " + end));
            if (!state.url().isEmpty()) {
                lines.add("Help: " + state.url());
            }
        });
        return lines;
    }
}
