package io.muster.core.internal.subscription;

import io.muster.core.internal.policy.Glob;
import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.SoftwareChange;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A subscriber's slice of the events. An event must pass all three lists, and an empty list passes everything. */
public final class EventFilter {
    public static final EventFilter ALL = of(List.of(), List.of(), List.of());

    static final int MAX_ENTRIES = 200;
    static final int MAX_LENGTH = 512;

    private final Set<ChangeType> types;
    private final List<Glob> endpoints;
    private final List<Glob> software;

    private EventFilter(Set<ChangeType> types, List<Glob> endpoints, List<Glob> software) {
        this.types = types;
        this.endpoints = endpoints;
        this.software = software;
    }

    /** Reads the lists as a user gave them, or throws an {@link InvalidFieldException}. */
    public static EventFilter of(List<String> types, List<String> endpoints, List<String> software) {
        Set<ChangeType> wanted = EnumSet.noneOf(ChangeType.class);
        wanted.addAll(read("filter.types", types, EventFilter::type));
        if (wanted.isEmpty()) {
            // Whoever asks only about certain software does not expect every verdict and baseline too.
            wanted = software.isEmpty()
                    ? EnumSet.allOf(ChangeType.class)
                    : EnumSet.of(ChangeType.SOFTWARE_CREATED, ChangeType.SOFTWARE_DELETED, ChangeType.SOFTWARE_ALTERED);
        }
        return new EventFilter(
                wanted, read("filter.endpoints", endpoints, Glob::of), read("filter.software", software, Glob::of));
    }

    public boolean matches(ChangeEvent event) {
        return matchesEndpoint(event.getEndpoint()) && matchesChange(event);
    }

    public boolean matchesEndpoint(String endpoint) {
        return endpoints.isEmpty() || Glob.anyMatches(endpoints, endpoint);
    }

    public boolean matchesType(ChangeType type) {
        return types.contains(type);
    }

    /** Whether the event passes, given that its endpoint does. */
    public boolean matchesChange(ChangeEvent event) {
        return matchesType(event.getType())
                && (software.isEmpty()
                        || event.getSoftware().map(this::matchesSoftware).orElse(true));
    }

    private boolean matchesSoftware(SoftwareChange change) {
        return Glob.anyMatches(software, change.getSoftwareId())
                || change.getName().map(name -> Glob.anyMatches(software, name)).orElse(false);
    }

    private static ChangeType type(String name) {
        return EventTypes.named(name)
                .orElseThrow(() -> new IllegalArgumentException(
                        "\"" + name + "\" is not one of " + String.join(", ", EventTypes.names())));
    }

    private static <T> List<T> read(String field, List<String> entries, Function<String, T> reader) {
        if (entries.size() > MAX_ENTRIES) {
            throw new InvalidFieldException(field, "has more than " + MAX_ENTRIES + " entries");
        }
        List<T> values = new ArrayList<>();
        for (String entry : entries) {
            String where = field + "[" + values.size() + "]";
            // A list that came as JSON may hold null.
            if (entry == null
                    || entry.isBlank()
                    || entry.length() > MAX_LENGTH
                    || entry.chars().anyMatch(Character::isISOControl)) {
                throw new InvalidFieldException(where, "must be 1 to " + MAX_LENGTH + " printable characters");
            }
            try {
                values.add(reader.apply(entry));
            } catch (IllegalArgumentException e) {
                throw new InvalidFieldException(where, String.valueOf(e.getMessage()));
            }
        }
        return values;
    }
}
