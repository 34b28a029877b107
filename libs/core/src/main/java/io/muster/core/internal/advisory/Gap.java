package io.muster.core.internal.advisory;

/**
 * Why some software was not checked.
 *
 * @param reason a clause, such as "no advisory names it"
 */
public record Gap(Kind kind, String reason) {
    static final Gap NOT_NAMED = new Gap(Kind.NOT_NAMED, "no advisory names it");

    /** The gravest first. */
    public enum Kind {
        /** Advisories may apply to it, and cannot be compared with it. */
        DOUBT,
        /** It is not the distribution's, so its feed does not speak of it. */
        FOREIGN,
        /** Either no vulnerability of it is known, or the feed does not follow it. The two look the same. */
        NOT_NAMED
    }

    static Gap doubt(String reason) {
        return new Gap(Kind.DOUBT, reason);
    }
}
