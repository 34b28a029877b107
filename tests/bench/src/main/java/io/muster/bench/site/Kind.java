package io.muster.bench.site;

import java.util.Locale;

/** The five services. */
public enum Kind {
    GATEWAY,
    VALIDATOR_WSH,
    VALIDATOR_SWIMA,
    SUBSCRIPTION_SERVICE,
    INVENTORY_STORE;

    public String module() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
