package io.muster.gateway.radius;

import java.util.Locale;

/** Why a datagram gets no answer. */
enum Discard {
    UNKNOWN_CLIENT("no client is configured for this address"),
    MALFORMED("the packet is malformed, or signed with another secret"),
    UNSIGNED("the request has no Message-Authenticator"),
    UNSUPPORTED("only Access-Request and Status-Server are served"),
    OVERLOADED("too many requests await the validator"),
    REPLY_TOO_LONG("with its Proxy-State, the reply would exceed 4096 bytes");

    private final String meaning;

    Discard(String meaning) {
        this.meaning = meaning;
    }

    String meaning() {
        return meaning;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Carries the cause out of the codec. Anyone can send what raises it, so it has no stack trace to fill. */
    static final class Signal extends Exception {
        private static final long serialVersionUID = 1L;

        private final Discard discard;

        Signal(Discard discard) {
            super(discard.meaning, null, false, false);
            this.discard = discard;
        }

        Discard discard() {
            return discard;
        }
    }
}
