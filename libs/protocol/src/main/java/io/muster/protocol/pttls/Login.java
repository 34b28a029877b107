package io.muster.protocol.pttls;

import io.muster.protocol.Bytes;
import java.util.Optional;

/** How a client proves who it is. */
public sealed interface Login {
    static Login plain(String name, String password) {
        return new Plain(name, password);
    }

    static Login certificate() {
        return new External();
    }

    /** The name of the SASL mechanism. */
    String mechanism();

    /** What the client says in that mechanism. */
    Bytes response();

    /** A name and a password (RFC 4616). */
    record Plain(String name, String password) implements Login {
        static final String MECHANISM = "PLAIN";

        /** Empty unless the response is well formed and asks to act as nobody else. */
        static Optional<Login> parse(Bytes response) {
            String[] parts = response.toUtf8().split("\0", -1);
            boolean valid = parts.length == 3 && (parts[0].isEmpty() || parts[0].equals(parts[1]));
            return valid ? Optional.of(new Plain(parts[1], parts[2])) : Optional.empty();
        }

        @Override
        public String mechanism() {
            return MECHANISM;
        }

        @Override
        public Bytes response() {
            return Bytes.utf8("\0" + name + "\0" + password);
        }

        @Override
        public String toString() {
            return "Plain[name=" + name + "]";
        }
    }

    /** The certificate that the client showed in the TLS handshake. */
    record External() implements Login {
        @Override
        public String mechanism() {
            return "EXTERNAL";
        }

        @Override
        public Bytes response() {
            return Bytes.EMPTY;
        }
    }
}
