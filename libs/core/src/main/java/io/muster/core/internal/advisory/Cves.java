package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells which CVEs an advisory is about. */
public final class Cves {
    /** The record of one CVE has its ID, bare or with the prefix of a distribution. */
    static final Pattern RECORD = Pattern.compile("(?:[A-Z]+-)?(CVE-\\d+-\\d+)");

    private Cves() {}

    public static List<String> of(Advisory advisory) {
        Matcher own = RECORD.matcher(advisory.getId());
        return own.matches()
                ? List.of(own.group(1))
                : advisory.getAliases().stream().filter(Cves::isCve).toList();
    }

    static boolean isCve(String id) {
        return id.startsWith("CVE-");
    }

    /** Whether it is the record of one CVE, and not an update's announcement. */
    static boolean isRecord(Advisory advisory) {
        return RECORD.matcher(advisory.getId()).matches();
    }
}
