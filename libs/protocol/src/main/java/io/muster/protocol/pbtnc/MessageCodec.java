package io.muster.protocol.pbtnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.MalformedException;
import io.muster.protocol.internal.LanguageString;
import io.muster.protocol.internal.Qualified;
import io.muster.protocol.internal.Tlv;
import io.muster.protocol.internal.WireReader;
import io.muster.protocol.internal.WireWriter;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;
import java.util.Arrays;
import java.util.Optional;

/** The values of PB-TNC messages, and the rules on who may send each and with which flags. */
final class MessageCodec {
    private static final int EXCLUSIVE = 0x80;
    private static final int FATAL = 0x80;

    /** RFC 5793 sections 4.5 to 4.11. Lengths include the header. */
    private enum Kind {
        PA(1, "PB-PA", true, false, 24, false),
        ASSESSMENT(2, "PB-Assessment-Result", true, true, 16, true),
        RECOMMENDATION(3, "PB-Access-Recommendation", false, true, 16, true),
        REMEDIATION(4, "PB-Remediation-Parameters", false, true, 20, false),
        ERROR(5, "PB-Error", true, false, 20, false),
        LANGUAGE(6, "PB-Language-Preference", false, false, 12, false),
        REASON(7, "PB-Reason-String", false, true, 17, false);

        private final int type;
        private final String title;
        private final boolean noSkip;
        private final boolean serverOnly;
        private final int minLength;
        private final boolean fixedLength;

        Kind(int type, String title, boolean noSkip, boolean serverOnly, int minLength, boolean fixedLength) {
            this.type = type;
            this.title = title;
            this.noSkip = noSkip;
            this.serverOnly = serverOnly;
            this.minLength = minLength;
            this.fixedLength = fixedLength;
        }

        static Optional<Kind> of(Tlv tlv) {
            return Arrays.stream(values())
                    .filter(kind -> tlv.vendorId() == 0 && kind.type == tlv.type())
                    .findFirst();
        }

        Tlv with(Bytes value) {
            return new Tlv(noSkip, 0, type, value);
        }

        void check(Tlv tlv, int start, Role sender) {
            if (serverOnly && sender != Role.SERVER) {
                throw PbTncException.invalid(start + 4, "only a server may send " + title);
            }
            if (tlv.noSkip() != noSkip) {
                throw PbTncException.invalid(start, title + " must have NOSKIP " + (noSkip ? "set" : "clear"));
            }
            int length = Tlv.HEADER + tlv.value().length();
            if (fixedLength ? length != minLength : length < minLength) {
                throw PbTncException.invalid(
                        start + Tlv.LENGTH_OFFSET,
                        title + " length is " + length + " but must be " + (fixedLength ? "" : "at least ")
                                + minLength);
            }
        }
    }

    private MessageCodec() {}

    static PbMessage read(WireReader in, Role sender) {
        int start = in.offset();
        Tlv tlv;
        try {
            tlv = Tlv.read(in, "message");
        } catch (MalformedException e) {
            throw PbTncException.invalid(e.offset(), e.reason());
        }
        Optional<Kind> kind = Kind.of(tlv);
        if (kind.isEmpty()) {
            if (tlv.noSkip()) {
                String reason = "mandatory message " + tlv.type() + " of vendor " + tlv.vendorId() + " is unsupported";
                throw new PbTncException(PbError.unsupportedMandatoryMessage(start), start, reason);
            }
            return new PbMessage.Unknown(tlv.vendorId(), tlv.type(), tlv.value());
        }
        kind.get().check(tlv, start, sender);
        try {
            return decode(kind.get(), tlv.value());
        } catch (MalformedException e) {
            throw PbTncException.invalid(start + Tlv.HEADER + e.offset(), e.reason());
        }
    }

    static Tlv encode(PbMessage message) {
        WireWriter out = new WireWriter();
        if (message instanceof PbPa pa) {
            out.u8(pa.exclusive() ? EXCLUSIVE : 0)
                    .u24(pa.type().vendorId())
                    .u32(pa.type().subtype());
            return Kind.PA.with(out.u16(pa.collectorId())
                    .u16(pa.validatorId())
                    .bytes(pa.body())
                    .toBytes());
        } else if (message instanceof PbError error) {
            out.u8(error.fatal() ? FATAL : 0)
                    .u24(error.vendorId())
                    .u16(error.code())
                    .u16(0);
            return Kind.ERROR.with(out.bytes(error.parameters()).toBytes());
        } else if (message instanceof PbMessage.Assessment assessment) {
            return Kind.ASSESSMENT.with(out.u32(assessment.result().code()).toBytes());
        } else if (message instanceof PbMessage.Recommendation recommendation) {
            return Kind.RECOMMENDATION.with(
                    out.u16(0).u16(recommendation.access().code()).toBytes());
        } else if (message instanceof PbMessage.RemediationParameters parameters) {
            return Kind.REMEDIATION.with(parameters.remediation().encode());
        } else if (message instanceof PbMessage.LanguagePreference preference) {
            return Kind.LANGUAGE.with(Bytes.utf8(preference.header()));
        } else if (message instanceof PbMessage.ReasonString reason) {
            return Kind.REASON.with(new LanguageString(reason.text(), reason.language()).encode());
        }
        PbMessage.Unknown unknown = (PbMessage.Unknown) message;
        return new Tlv(false, unknown.vendorId(), unknown.type(), unknown.value());
    }

    private static PbMessage decode(Kind kind, Bytes value) {
        WireReader in = new WireReader(value);
        return switch (kind) {
            case PA -> {
                boolean exclusive = (in.u8("flags") & EXCLUSIVE) != 0;
                Qualified type = Qualified.read(in, "PA subtype");
                yield new PbPa(
                        new PaType(type.vendorId(), type.type()),
                        in.u16("collector ID"),
                        in.u16("validator ID"),
                        exclusive,
                        in.rest());
            }
            case ASSESSMENT -> new PbMessage.Assessment(AssessmentResult.decode(value));
            case RECOMMENDATION -> {
                in.u16("reserved field");
                int code = in.u16("access recommendation");
                yield new PbMessage.Recommendation(AccessRecommendation.of(code)
                        .orElseThrow(() -> new MalformedException(2, "recommendation " + code + " is not defined")));
            }
            case REMEDIATION -> new PbMessage.RemediationParameters(Remediation.decode(value));
            case ERROR -> {
                boolean fatal = (in.u8("flags") & FATAL) != 0;
                int vendorId = in.u24("error code vendor ID");
                int code = in.u16("error code");
                in.u16("reserved field");
                yield new PbError(fatal, vendorId, code, in.rest());
            }
            case LANGUAGE -> new PbMessage.LanguagePreference(value.toUtf8());
            case REASON -> {
                LanguageString words = LanguageString.read(in, "reason string");
                yield new PbMessage.ReasonString(words.text(), words.language());
            }
        };
    }
}
