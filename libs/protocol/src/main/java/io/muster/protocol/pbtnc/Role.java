package io.muster.protocol.pbtnc;

/** The two ends of a PB-TNC session. */
public enum Role {
    CLIENT,
    SERVER;

    public Role peer() {
        return this == CLIENT ? SERVER : CLIENT;
    }
}
