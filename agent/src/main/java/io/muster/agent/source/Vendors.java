package io.muster.agent.source;

import io.muster.agent.host.OsRelease;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells the distribution's own packages from other vendors'. */
final class Vendors {
    private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\p{L}\\p{N}]+");

    private final Set<String> ownNames = new HashSet<>();

    Vendors(OsRelease os) {
        ownNames.addAll(beginnings(os.name()));
        ownNames.add(String.join("", words(os.id())));
        // SLES and openSUSE Leap are built by "SUSE LLC", which neither is named after.
        if (os.lineage().stream().anyMatch(id -> id.contains("suse") || id.startsWith("sle"))) {
            ownNames.add("suse");
        }
        if (os.lineage().contains("mariner")) {
            ownNames.add("microsoft");
        }
        ownNames.remove("");
    }

    /** False of an empty field, and of what fpm and rpm write in place of one. */
    static boolean isNamed(String vendor) {
        return !vendor.isEmpty() && !vendor.equalsIgnoreCase("none") && !vendor.equals("(none)");
    }

    /** Whole words are compared, so that "Redis" does not pass for Red Hat. */
    boolean isThirdParty(String vendor) {
        return isNamed(vendor) && beginnings(vendor).stream().noneMatch(ownNames::contains);
    }

    /** "Red Hat, Inc." begins with "red", "redhat" and "redhatinc". */
    private static Set<String> beginnings(String text) {
        Set<String> beginnings = new HashSet<>();
        StringBuilder beginning = new StringBuilder();
        for (String word : words(text)) {
            beginnings.add(beginning.append(word).toString());
        }
        return beginnings;
    }

    private static String[] words(String text) {
        return BETWEEN_WORDS.split(text.toLowerCase(Locale.ROOT), 8);
    }
}
