package io.muster.protocol.patnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import java.util.Arrays;

/** The outcome of an assessment: one validator's (RFC 5792 section 4.2.9) or the whole (RFC 5793 section 4.6). */
public enum AssessmentResult {
    COMPLIANT(0),
    NONCOMPLIANT_MINOR(1),
    NONCOMPLIANT_MAJOR(2),
    ERROR(3),
    UNKNOWN(4);

    public static final AttributeType TYPE = AttributeType.ietf(9);

    private final int code;

    AssessmentResult(int code) {
        this.code = code;
    }

    public static AssessmentResult decode(Bytes value) {
        WireReader in = new WireReader(value);
        long code = in.u32("assessment result");
        in.expectEnd("the assessment result");
        return Arrays.stream(values())
                .filter(result -> result.code == code)
                .findFirst()
                .orElseThrow(() -> new MalformedException(0, "assessment result " + code + " is not defined"));
    }

    public int code() {
        return code;
    }

    public Attribute toAttribute() {
        return Attribute.of(TYPE, new WireWriter().u32(code).toBytes());
    }
}
