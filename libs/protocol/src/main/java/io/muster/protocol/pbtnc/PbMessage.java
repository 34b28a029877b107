package io.muster.protocol.pbtnc;

import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.AssessmentResult;
import io.muster.protocol.patnc.Remediation;

/** A message in a batch (RFC 5793 sections 4.2 to 4.11). */
public sealed interface PbMessage
        permits PbPa,
                PbError,
                PbMessage.Assessment,
                PbMessage.Recommendation,
                PbMessage.RemediationParameters,
                PbMessage.LanguagePreference,
                PbMessage.ReasonString,
                PbMessage.Unknown {

    /** PB-Assessment-Result. */
    record Assessment(AssessmentResult result) implements PbMessage {}

    /** PB-Access-Recommendation. */
    record Recommendation(AccessRecommendation access) implements PbMessage {}

    /** PB-Remediation-Parameters. */
    record RemediationParameters(Remediation remediation) implements PbMessage {}

    /** PB-Language-Preference: a whole Accept-Language header. */
    record LanguagePreference(String header) implements PbMessage {}

    /** PB-Reason-String. The language tag is empty when unknown. */
    record ReasonString(String text, String language) implements PbMessage {}

    /** A message that is not understood and may be skipped. */
    record Unknown(int vendorId, long type, Bytes value) implements PbMessage {}
}
