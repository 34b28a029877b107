package io.muster.protocol.swima;

/** What an event did to its record. */
public enum Action {
    CREATION(1),
    DELETION(2),
    ALTERATION(3),
    /** Any value that RFC 8412 reserves. Validators skip such an event, and collectors must not send one. */
    RESERVED(0);

    private final int code;

    Action(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }

    static Action of(int code) {
        return switch (code) {
            case 1 -> CREATION;
            case 2 -> DELETION;
            case 3 -> ALTERATION;
            default -> RESERVED;
        };
    }
}
