package io.muster.protocol.pttls;

import io.muster.protocol.Bytes;
import java.util.List;
import java.util.Optional;

/** The server's side of the negotiation phase (RFC 6876 sections 3.7 and 3.8). A connection gets one try to log in. */
public enum ServerNegotiation {
    AWAITING_VERSION,
    AWAITING_SELECTION,
    AWAITING_RESPONSE,
    CHECKING_PASSWORD,
    CHECKING_CERTIFICATE,
    COMPLETE,
    REFUSED;

    /** The next state and what to send. A claim must be checked, and answered through {@link #conclude}. */
    public record Step(ServerNegotiation next, List<PtMessage> replies, Optional<Login> claim) {}

    /**
     * Takes a message from the client.
     *
     * @param certified whether the client showed a trusted certificate in the TLS handshake
     */
    public Step receive(PtMessage message, boolean certified) {
        if (this == AWAITING_VERSION && message instanceof PtMessage.VersionRequest request) {
            return agreeVersion(request, certified);
        }
        if (this == AWAITING_SELECTION && message instanceof PtMessage.SaslSelection selection) {
            if (!selection.mechanism().equals(Login.Plain.MECHANISM)) {
                throw new PtTlsException(
                        PtErrorCode.SASL_MECHANISM_ERROR, Frame.HEADER_LENGTH, "the SASL mechanism was not offered");
            }
            return selection.initialResponse().isEmpty()
                    ? to(AWAITING_RESPONSE, new PtMessage.SaslData(Bytes.EMPTY))
                    : claim(selection.initialResponse());
        }
        if (this == AWAITING_RESPONSE && message instanceof PtMessage.SaslData data) {
            return claim(data.data());
        }
        throw PtTlsException.unexpected(message, "in state " + this);
    }

    public Step conclude(boolean admitted) {
        PtMessage done = new PtMessage.SaslMechanisms(List.of());
        return switch (this) {
            case CHECKING_PASSWORD ->
                admitted
                        ? to(COMPLETE, result(PtMessage.SaslResult.SUCCESS), done)
                        : to(REFUSED, result(PtMessage.SaslResult.FAILURE));
            case CHECKING_CERTIFICATE ->
                admitted
                        ? to(COMPLETE, done)
                        : to(REFUSED, PtMessage.PtError.of(PtErrorCode.SASL_MECHANISM_ERROR, Bytes.EMPTY));
            default -> throw new IllegalStateException("No login is being checked in state " + this);
        };
    }

    public boolean checking() {
        return this == CHECKING_PASSWORD || this == CHECKING_CERTIFICATE;
    }

    private static Step agreeVersion(PtMessage.VersionRequest request, boolean certified) {
        if (request.min() > PtMessage.VERSION || request.max() < PtMessage.VERSION) {
            throw new PtTlsException(
                    PtErrorCode.VERSION_NOT_SUPPORTED,
                    Frame.HEADER_LENGTH + 1,
                    "PT-TLS versions " + request.min() + " to " + request.max() + " are not supported");
        }
        PtMessage response = new PtMessage.VersionResponse(PtMessage.VERSION);
        // A certificate needs no SASL exchange (section 3.8.3), and strongSwan could not answer an offer of EXTERNAL.
        return certified
                ? new Step(CHECKING_CERTIFICATE, List.of(response), Optional.of(Login.certificate()))
                : to(AWAITING_SELECTION, response, new PtMessage.SaslMechanisms(List.of(Login.Plain.MECHANISM)));
    }

    private static Step claim(Bytes response) {
        Optional<Login> login = Login.Plain.parse(response);
        return login.isPresent() ? new Step(CHECKING_PASSWORD, List.of(), login) : CHECKING_PASSWORD.conclude(false);
    }

    private static PtMessage result(int code) {
        return new PtMessage.SaslResult(code, Bytes.EMPTY);
    }

    private static Step to(ServerNegotiation next, PtMessage... replies) {
        return new Step(next, List.of(replies), Optional.empty());
    }
}
