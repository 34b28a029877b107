package io.muster.core.internal.health;

import io.muster.core.internal.policy.Policy;
import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute.MachineInventory;
import io.muster.protocol.soh.SystemEntry;
import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.WshStatement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** From the bytes that an endpoint sent to its verdict and its answer. */
public final class HealthJudge {
    /** Starts the ID of an endpoint whose SoH came over RADIUS or HTTP, and so only claims its name. */
    public static final String RELAYED_PREFIX = "soh:";

    private final boolean relayed;
    private final Policy policy;
    private final Instant now;
    private final Map<String, String> facts = new LinkedHashMap<>();

    private HealthJudge(boolean relayed, Policy policy, Instant now) {
        this.relayed = relayed;
        this.policy = policy;
        this.now = now;
    }

    /**
     * Judges a statement. No input makes it throw: what cannot be read is an {@code error}.
     *
     * @param statement an SoH, or over PT-TLS also a bare report entry; null when the endpoint sent none
     * @return empty for a PT-TLS endpoint that sent no health and that policy asks for none
     */
    public static Optional<HealthJudgement> judge(
            @Nullable Bytes statement, String endpoint, Policy policy, Instant now) {
        HealthJudge judge = new HealthJudge(endpoint.startsWith(RELAYED_PREFIX), policy, now);
        if (statement != null) {
            boolean bare = !judge.relayed && ReportEntry.opens(statement);
            return Optional.of(bare ? judge.judgeEntries(statement) : judge.judgeSoh(statement));
        }
        return judge.relayed || policy.enforcement().requiresHealth(endpoint)
                ? Optional.of(judge.judgeSilence())
                : Optional.empty();
    }

    private HealthJudgement judgeSilence() {
        Examination examination = relayed
                ? Examination.silent("The client sent no Statement of Health", "Start the NAP agent on the client.")
                : Examination.silent(
                        "Policy requires this endpoint to report its health, and it sent none",
                        "Run muster-agent with --health.");
        return conclude("no Statement of Health", examination, admit(examination), null);
    }

    private HealthJudgement judgeSoh(Bytes statement) {
        String subject = "Statement of Health of " + statement.length() + " bytes";
        Soh soh;
        try {
            soh = Soh.decode(statement);
            if (!soh.isRequest()) {
                throw new MalformedException(0, "the message is marked as a response");
            }
        } catch (MalformedException e) {
            return conclude(subject, Examination.malformed("The Statement of Health", e), Admission.REFUSED, null);
        }
        noteMachine(soh);
        Examination examination = examine(soh.entries());
        Admission admission = admit(examination);
        Soh response = soh.respond(admission.quarantineState(), answer(examination, admission));
        return conclude(subject, examination, admission, response.encode());
    }

    /** PB-TNC carries the access itself, so the system entry follows the answer only when it has more to say. */
    private HealthJudgement judgeEntries(Bytes statement) {
        Examination examination;
        try {
            examination = examine(ReportEntry.split(statement, 0));
        } catch (MalformedException e) {
            examination = Examination.malformed("The health report", e);
        }
        Admission admission = admit(examination);
        List<ReportEntry> response = new ArrayList<>(List.of(answer(examination, admission)));
        if (admission.hasDetails()) {
            response.add(SystemEntry.of(admission.quarantineState()).encode());
        }
        return conclude(
                "health report of " + statement.length() + " bytes",
                examination,
                admission,
                ReportEntry.join(response));
    }

    private Examination examine(List<ReportEntry> entries) {
        try {
            WshStatement statement = null;
            List<String> others = new ArrayList<>();
            for (ReportEntry entry : entries) {
                if (entry.healthId() != WshStatement.HEALTH_ID) {
                    // A TLV that overruns may have swallowed the entry that counts.
                    others.add(Codes.hex(entry.healthId()) + " (" + entry.tlvs().size() + " attributes)");
                } else if (statement == null) {
                    statement = WshStatement.decode(entry);
                } else {
                    throw new MalformedException(entry.offset(), "a second entry of the security health agent");
                }
            }
            if (!others.isEmpty()) {
                facts.put("otherAgents", String.join(", ", others));
            }
            return statement == null
                    ? Examination.silent(
                            "The statement has no entry from the security health agent",
                            "Start the Security Center service and its health agent on the client.")
                    : Examination.of(statement, policy);
        } catch (MalformedException e) {
            return Examination.malformed("The health report", e);
        }
    }

    private void noteMachine(Soh soh) {
        soh.correlationId().ifPresent(id -> facts.put("correlationId", id.id().toHex()));
        soh.system()
                .find(MachineInventory.class)
                .filter(os -> os.major() != 0)
                .ifPresent(os -> facts.put(
                        "os",
                        "Windows " + os.major() + "." + os.minor() + "." + os.build()
                                + (os.servicePackMajor() == 0 ? "" : " SP" + os.servicePackMajor())));
    }

    private Admission admit(Examination examination) {
        return Admission.of(examination.result(), relayed, policy.enforcement(), now);
    }

    private static ReportEntry answer(Examination examination, Admission admission) {
        return examination
                .response()
                .withFixupServers(admission.remediationServers())
                .encode();
    }

    private HealthJudgement conclude(
            String subject, Examination examination, Admission admission, @Nullable Bytes response) {
        facts.putAll(examination.facts());
        facts.put("access", admission.words());
        return new HealthJudgement(examination.result(), subject, examination.findings(), facts, admission, response);
    }
}
