package io.muster.core.internal.advisory;

import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import io.muster.schemas.internal.AffectedRange;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one advisory says of one package in one release. */
record Entry(Advisory advisory, AffectedPackage affected) {
    private static final Pattern ERRATUM = Pattern.compile("(AL|RH|RL|RX)[BE]A-|(open)?SUSE-[ROF]U-|MGAA-");

    /** Whether it is a bug fix or an enhancement, of the Red Hat family, SUSE or Mageia. */
    boolean isErratum() {
        return ERRATUM.matcher(advisory.getId()).lookingAt();
    }

    /** The version that ends its last range, if one does. */
    @Nullable
    String fix() {
        List<AffectedRange> ranges = affected.getRanges();
        return ranges.isEmpty()
                ? null
                : ranges.get(ranges.size() - 1).getFixed().orElse(null);
    }

    /** Whether it has a fix, and that passes the test. */
    boolean hasFix(Predicate<String> test) {
        String fix = fix();
        return fix != null && test.test(fix);
    }

    /** The CVEs that the advisory is about or, where it names none, its ID. */
    List<String> subjects() {
        List<String> cves = Cves.of(advisory);
        return cves.isEmpty() ? List.of(advisory.getId()) : cves;
    }
}
