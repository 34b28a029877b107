package io.muster.runtime.internal.http;

/** The roles that routes name. A route that names none takes {@link #OPERATOR}. */
public final class Roles {
    /** Reads everything under /api. */
    public static final String VIEWER = "viewer";

    /** Changes policy, enrollments and subscriptions. An operator's identity has the two lesser roles as well. */
    public static final String OPERATOR = "operator";

    /** Posts Statements of Health. */
    public static final String RELAY = "relay";

    /** Claims an unused name for an agent, and nothing else. */
    public static final String JOIN = "join";
    /** Another Muster service, on the routes under /internal. */
    public static final String SERVICE = "service";

    private Roles() {}
}
