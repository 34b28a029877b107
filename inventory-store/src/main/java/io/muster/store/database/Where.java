package io.muster.store.database;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A WHERE clause that grows condition by condition, with its arguments. */
public final class Where {
    private final List<String> conditions = new ArrayList<>();
    private final List<Object> arguments = new ArrayList<>();

    public Where and(String condition, Object... values) {
        conditions.add("(" + condition + ")");
        arguments.addAll(List.of(values));
        return this;
    }

    /** Adds the condition, which takes one argument, unless that is null. */
    public Where andIfGiven(String condition, @Nullable Object value) {
        return value == null ? this : and(condition, value);
    }

    /** The clause with a space at each end. */
    public String clause() {
        return conditions.isEmpty() ? " " : " WHERE " + String.join(" AND ", conditions) + " ";
    }

    /** The clause's arguments, then those of what follows it in the statement. */
    public Object[] arguments(Object... following) {
        List<Object> all = new ArrayList<>(arguments);
        all.addAll(List.of(following));
        return all.toArray();
    }
}
