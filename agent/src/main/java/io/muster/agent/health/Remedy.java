package io.muster.agent.health;

import io.muster.protocol.wsh.Codes;
import io.muster.protocol.wsh.HealthClass;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a compliance code asks the machine to do ([MS-WSH] section 3.2.5.3). Each can be given a command. */
enum Remedy {
    ENABLE_FIREWALL,
    ENABLE_ANTIVIRUS,
    UPDATE_SIGNATURES,
    ENABLE_AUTOMATIC_UPDATES,
    CHECK_UPDATES,
    INSTALL_UPDATES;

    static Optional<Remedy> named(String name) {
        return Arrays.stream(values())
                .filter(remedy -> remedy.label().equalsIgnoreCase(name))
                .findFirst();
    }

    /** Empty where only a person can help. No Linux product is Microsoft's, so the third-party codes count too. */
    static Optional<Remedy> of(HealthClass healthClass, int code) {
        boolean disabled = code == Codes.NOT_ENABLED || code == Codes.THIRD_PARTY_NOT_ENABLED;
        boolean outOfDate = code == Codes.NOT_UP_TO_DATE || code == Codes.THIRD_PARTY_NOT_UP_TO_DATE;
        boolean neverChecked = code == Codes.NO_CLIENT_ID || code == Codes.UPDATE_SERVICE_NOT_STARTED;
        return switch (healthClass) {
            case FIREWALL -> ENABLE_FIREWALL.when(disabled);
            case ANTIVIRUS, ANTISPYWARE -> ENABLE_ANTIVIRUS.when(disabled).or(() -> UPDATE_SIGNATURES.when(outOfDate));
            case AUTOMATIC_UPDATES -> ENABLE_AUTOMATIC_UPDATES.when(disabled);
            case SECURITY_UPDATES ->
                CHECK_UPDATES.when(neverChecked).or(() -> INSTALL_UPDATES.when(code == Codes.SYNC_AND_INSTALL_UPDATES));
        };
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private Optional<Remedy> when(boolean called) {
        return called ? Optional.of(this) : Optional.empty();
    }
}
