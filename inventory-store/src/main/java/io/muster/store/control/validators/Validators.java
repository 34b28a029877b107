package io.muster.store.control.validators;

import java.util.List;

/** The validators that the store knows. */
public final class Validators {
    public static final List<Validator> ALL = List.of(new HealthValidator(), new SoftwareValidator());

    /** For the API's description, which takes only constants. */
    public static final String NAMES_IN_WORDS = "`wsh` or `swima`.";

    private Validators() {}

    public static List<String> names() {
        return ALL.stream().map(Validator::name).toList();
    }

    public static List<Validator> applyingSoftwareRules() {
        return ALL.stream().filter(Validator::appliesSoftwareRules).toList();
    }
}
