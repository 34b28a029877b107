package io.muster.cli.decode;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.soh.ReportEntry;
import io.muster.protocol.soh.SohAttribute;
import io.muster.protocol.swima.Dialect;
import java.util.List;

/** Tells by its first bytes what a message is, and has it explained. */
final class Explanation {
    /** The expanded EAP type of the SoH extensions method ([MS-PEAP] section 2.2.8.2). */
    private static final Bytes EAP_SOH = Bytes.fromHex("fe00013700000021");

    private static final Bytes IETF_PT_TLS = Bytes.fromHex("00000000");
    private static final int EAP_HEADER_LENGTH = 4;
    private static final int TYPE_MASK = 0x3FFF;
    private static final int ENVELOPE_TYPE = 7;
    private static final int COMPLIANCE_CODES_TYPE = new SohAttribute.ComplianceResultCodes(List.of()).type();

    private Explanation() {}

    static Field of(Bytes bytes, Dialect dialect) {
        Field root = Field.root();
        root.attempt(() -> {
            if (holdsAt(bytes, 0, IETF_PT_TLS)) {
                new PtTlsFields(dialect).stream(root, bytes);
            } else if (ReportEntry.opens(bytes)) {
                List<ReportEntry> entries = ReportEntry.split(bytes, 0);
                SohFields.entries(root, entries, entries.stream().noneMatch(Explanation::isAnswer));
            } else {
                envelopes(root, withoutEap(bytes, root));
            }
        });
        return root;
    }

    /** There may be several: radclient -x prints the statement and then the response. */
    private static void envelopes(Field root, Bytes bytes) {
        for (Bytes rest = bytes; !rest.isEmpty(); ) {
            WireReader in = new WireReader(rest, bytes.length() - rest.length());
            if ((in.u16("the first field") & TYPE_MASK) != ENVELOPE_TYPE) {
                throw new MalformedException(
                        in.offset() - 2,
                        "an SoH or SoHR starts with 0007 and a PT-TLS stream with 00000000, but this is "
                                + rest.slice(0, Math.min(rest.length(), 4)));
            }
            int length = Math.min(rest.length(), in.u16("outer length") + 4);
            SohFields.message(root, rest.slice(0, length));
            rest = rest.slice(length, rest.length());
        }
    }

    private static Bytes withoutEap(Bytes bytes, Field root) {
        for (int header : new int[] {0, EAP_HEADER_LENGTH}) {
            if (holdsAt(bytes, header, EAP_SOH)) {
                root.add("EAP SoH extensions method", "offsets count from the end of its header");
                return bytes.slice(header + EAP_SOH.length(), bytes.length());
            }
        }
        return bytes;
    }

    private static boolean isAnswer(ReportEntry entry) {
        return entry.tlvs().stream().anyMatch(tlv -> tlv.type() == COMPLIANCE_CODES_TYPE);
    }

    private static boolean holdsAt(Bytes bytes, int offset, Bytes wanted) {
        int end = offset + wanted.length();
        return bytes.length() >= end && bytes.slice(offset, end).equals(wanted);
    }
}
