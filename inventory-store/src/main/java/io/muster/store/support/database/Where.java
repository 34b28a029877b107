package io.muster.store.support.database;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A WHERE clause that grows condition by condition, with the values of its named parameters. */
public final class Where {
    private final List<String> conditions = new ArrayList<>();
    private final Map<String, Object> bindings = new HashMap<>();

    public Where and(String condition) {
        conditions.add("(" + condition + ")");
        return this;
    }

    /** Gives a parameter of the conditions its value. */
    public Where bind(String name, Object value) {
        if (bindings.putIfAbsent(name, value) != null) {
            throw new IllegalStateException("Two conditions have a parameter named " + name);
        }
        return this;
    }

    /** Adds the condition, which has one parameter, unless its value is null. */
    public Where andIfGiven(String condition, String name, @Nullable Object value) {
        return value == null ? this : and(condition).bind(name, value);
    }

    Map<String, Object> bindings() {
        return bindings;
    }

    /** The clause with a space at each end. */
    public String clause() {
        return conditions.isEmpty() ? " " : " WHERE " + String.join(" AND ", conditions) + " ";
    }
}
