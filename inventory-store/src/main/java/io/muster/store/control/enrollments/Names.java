package io.muster.store.control.enrollments;

import io.muster.runtime.internal.http.Problem;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.database.Sql;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names of endpoints. */
public final class Names {
    /** What the ID of a relayed Statement of Health starts with. */
    private static final String CLAIMED = "soh:";
    /** What every SASL PLAIN server must take (RFC 4616 section 2). */
    private static final int MAX_BYTES = 255;

    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");
    private static final Pattern SPACE_AT_END = Pattern.compile("^\\p{Z}|\\p{Z}$");

    private Names() {}

    /** Whether nothing but a Statement of Health vouches for this ID. */
    public static boolean isClaimed(String id) {
        return id.regionMatches(true, 0, CLAIMED, 0, CLAIMED.length());
    }

    /** The name if it can be enrolled, or a 400. */
    public static String checked(@Nullable String name) {
        if (name == null || name.isEmpty()) {
            throw refused("is required");
        }
        if (name.getBytes(StandardCharsets.UTF_8).length > MAX_BYTES) {
            throw refused("must be at most " + MAX_BYTES + " bytes of UTF-8");
        }
        if (isClaimed(name)) {
            throw refused("must not start with 'soh:', which marks the names that Statements of Health claim");
        }
        if (!isPrintable(name) || SPACE_AT_END.matcher(name).find()) {
            throw refused("must not hold a control character, nor start or end with a space");
        }
        if (name.contains("/") || name.equals(".") || name.equals("..")) {
            throw refused("must not hold '/', nor be '.' or '..'");
        }
        return name;
    }

    /** Orders the changes to one name, and with them its records in the outbox. It goes before the writers' locks. */
    public static void lock(Sql sql, String id) {
        sql.lock("name." + id);
    }

    /** Whether the name was ever enrolled or, as with a client certificate, has been assessed. */
    public static boolean isUsed(Sql sql, String id) {
        return Roster.find(sql, id).isPresent()
                || sql.statement("SELECT 1 FROM enrollment WHERE id = :id")
                        .bind("id", id)
                        .exists();
    }

    /** A 404 unless the name has been assessed or is enrolled now. */
    public static void requireKnown(Sql sql, String id) {
        if (Roster.find(sql, id).isEmpty() && !EnrollmentTable.isLive(sql, id)) {
            throw Problem.notFound("No endpoint '" + id + "' is enrolled or has been assessed.");
        }
    }

    static boolean isPrintable(String text) {
        return !UNPRINTABLE.matcher(text).find();
    }

    private static Problem refused(String complaint) {
        return Problem.badField("endpoint", complaint);
    }
}
