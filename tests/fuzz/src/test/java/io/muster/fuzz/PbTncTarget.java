package io.muster.fuzz;

import static io.muster.fuzz.Checks.arrays;
import static io.muster.fuzz.Checks.require;
import static io.muster.fuzz.Checks.same;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.Batch;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbError;
import io.muster.protocol.pbtnc.PbMessage;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.protocol.pbtnc.PbTncException;
import io.muster.protocol.pbtnc.Role;
import java.util.List;
import java.util.stream.Stream;

/** A batch. Unless its text was damaged, what is read is written back as the same batch. */
final class PbTncTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return arrays(Stream.of(
                batch(Role.CLIENT, BatchType.CDATA),
                batch(Role.SERVER, BatchType.SDATA),
                batch(Role.SERVER, BatchType.RESULT),
                batch(Role.CLIENT, BatchType.CLOSE)));
    }

    @Override
    public boolean accepts(byte[] input) throws Exception {
        Batch batch;
        try {
            batch = Batch.decode(Bytes.wrap(input));
        } catch (PbTncException e) {
            require(e.offset() >= 0 && e.offset() <= input.length, "the error's offset is within the batch");
            return false;
        }
        batch.all(PbError.class).forEach(PbError::describe);
        if (WireChecks.hasSoundText(batch.messages())) {
            same(batch, Batch.decode(batch.encode()));
        }
        return true;
    }

    static Bytes batch(Role sender, BatchType type) {
        List<PbMessage> messages = switch (type) {
            case CDATA, SDATA ->
                List.of(
                        new PbMessage.LanguagePreference("Accept-Language: en"),
                        new PbPa(PaType.OPERATING_SYSTEM, 1, PbPa.ANY, false, PaTncTarget.system()),
                        new PbPa(PaType.SWIMA, 2, 1, true, SwimaTarget.message()),
                        new PbMessage.Unknown(9, 9, Bytes.utf8("x")));
            case RESULT ->
                List.of(
                        new PbMessage.Assessment(AssessmentResult.NONCOMPLIANT_MAJOR),
                        new PbMessage.Recommendation(AccessRecommendation.QUARANTINED),
                        new PbMessage.ReasonString("telnet is forbidden", "en"),
                        new PbMessage.RemediationParameters(new Remediation.Text("Remove it.", "en")));
            case CLOSE -> List.of(PbError.invalidParameter(8));
            case CRETRY, SRETRY -> List.of();
        };
        return new Batch(sender, type, messages).encode();
    }
}
