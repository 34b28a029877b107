package io.muster.core.internal.subscription;

import io.muster.schemas.ChangeType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The names by which filters and CloudEvents know the types of change. */
public final class EventTypes {
    private static final List<ChangeType> KNOWN = Arrays.stream(ChangeType.values())
            .filter(type -> type != ChangeType.UNKNOWN)
            .toList();

    private EventTypes() {}

    public static String name(ChangeType type) {
        return switch (type) {
            case SOFTWARE_CREATED -> "muster.software.created";
            case SOFTWARE_DELETED -> "muster.software.deleted";
            case SOFTWARE_ALTERED -> "muster.software.altered";
            case INVENTORY_BASELINE -> "muster.inventory.baseline";
            case VERDICT_CHANGED -> "muster.verdict.changed";
            case ENDPOINT_DELETED -> "muster.endpoint.deleted";
            case UNKNOWN -> "muster.unknown";
        };
    }

    public static List<String> names() {
        return KNOWN.stream().map(EventTypes::name).toList();
    }

    public static Optional<ChangeType> named(String name) {
        return KNOWN.stream().filter(type -> name(type).equals(name)).findFirst();
    }
}
