package io.muster.protocol.pttls;

import java.util.List;

/** The client's side of the negotiation phase (RFC 6876 sections 3.7 and 3.8). */
public enum ClientNegotiation {
    AWAITING_VERSION,
    AWAITING_MECHANISMS,
    AWAITING_RESULT,
    COMPLETE,
    REFUSED;

    /** The next state and what to send. */
    public record Step(ClientNegotiation next, List<PtMessage> replies) {}

    public static Step start() {
        return to(
                AWAITING_VERSION,
                new PtMessage.VersionRequest(PtMessage.VERSION, PtMessage.VERSION, PtMessage.VERSION));
    }

    public Step receive(PtMessage message, Login login) {
        if (this == AWAITING_VERSION && message instanceof PtMessage.VersionResponse response) {
            if (response.version() != PtMessage.VERSION) {
                throw new PtTlsException(
                        PtErrorCode.VERSION_NOT_SUPPORTED,
                        Frame.HEADER_LENGTH + 3,
                        "the server chose PT-TLS version " + response.version());
            }
            return to(AWAITING_MECHANISMS);
        }
        if (this == AWAITING_MECHANISMS && message instanceof PtMessage.SaslMechanisms offer) {
            if (offer.names().isEmpty()) {
                return to(COMPLETE);
            }
            if (!offer.names().contains(login.mechanism())) {
                throw new PtTlsException(
                        PtErrorCode.SASL_MECHANISM_ERROR,
                        Frame.HEADER_LENGTH,
                        "the server does not offer SASL " + login.mechanism());
            }
            return to(AWAITING_RESULT, new PtMessage.SaslSelection(login.mechanism(), login.response()));
        }
        // PT-TLS cannot tell an empty initial response from none, so a server may ask for EXTERNAL's again.
        if (this == AWAITING_RESULT && message instanceof PtMessage.SaslData) {
            return to(AWAITING_RESULT, new PtMessage.SaslData(login.response()));
        }
        if (this == AWAITING_RESULT && message instanceof PtMessage.SaslResult result) {
            return to(result.code() == PtMessage.SaslResult.SUCCESS ? AWAITING_MECHANISMS : REFUSED);
        }
        throw PtTlsException.unexpected(message, "in state " + this);
    }

    private static Step to(ClientNegotiation next, PtMessage... replies) {
        return new Step(next, List.of(replies));
    }
}
