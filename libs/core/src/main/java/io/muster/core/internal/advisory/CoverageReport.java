package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Exposure.Coverage;
import io.muster.core.internal.advisory.Exposure.Doubt;
import io.muster.core.internal.advisory.Exposure.Unchecked;
import io.muster.core.internal.text.Excerpt;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Counts what was and was not checked on one endpoint, and puts that in words. */
final class CoverageReport {
    static final Gap NO_SOURCE = Gap.doubt("its source package is not known, so it is matched by its own name only");
    static final Gap NO_NAME = Gap.doubt("its name or version is not known");

    private static final int NAMED = 3;
    private static final int LONGEST_QUOTE = 150;

    private final Release release;
    private final List<Unchecked> unchecked = new ArrayList<>();
    private int checked;

    CoverageReport(Release release) {
        this.release = release;
    }

    /** Keeps an endpoint's very long text from swelling a verdict. */
    static String quoted(String text) {
        return Excerpt.of(text, LONGEST_QUOTE);
    }

    /** With no gap, the record was checked. */
    void add(Software item, @Nullable Gap gap) {
        if (gap == null) {
            checked++;
        } else {
            unchecked.add(Unchecked.of(item, gap));
        }
    }

    void addRunningKernel(String uname, Gap gap) {
        unchecked.add(new Unchecked(null, "running kernel", uname, gap));
    }

    Exposure exposure(List<Vulnerability> found) {
        String against = " against the advisories for " + release.name() + ".";
        if (unchecked.isEmpty()) {
            return new Exposure(found, Coverage.FULL, "Every package was checked" + against, null, checked, unchecked);
        }
        Doubt doubt = doubt();
        List<Unchecked> foreign = of(each -> each.gap().kind() == Gap.Kind.FOREIGN);
        int unnamed = of(each -> each.gap().kind() == Gap.Kind.NOT_NAMED).size();
        StringJoiner words = new StringJoiner(" ");
        if (doubt != null) {
            words.add(doubt.cause()).add(doubt.remedy());
        }
        int total = checked + unchecked.size();
        words.add("Checked " + checked + " of " + total + " packages" + against);
        if (!foreign.isEmpty()) {
            words.add("No feed speaks of " + foreign.size() + " from other vendors: "
                    + some(foreign, CoverageReport::label, ", ") + ".");
        }
        if (unnamed > 0) {
            words.add("No advisory names " + unnamed + " of the " + total + ".");
        }
        Coverage coverage = doubt == null && foreign.isEmpty() ? Coverage.FULL : Coverage.PARTIAL;
        return new Exposure(found, coverage, words.toString(), doubt, checked, unchecked);
    }

    private @Nullable Doubt doubt() {
        List<Unchecked> doubtful = of(each -> each.gap().kind() == Gap.Kind.DOUBT);
        if (doubtful.isEmpty()) {
            return null;
        }
        int records = checked + unchecked.size();
        int noSource = of(each -> each.gap().equals(NO_SOURCE)).size();
        int noName = of(each -> each.gap().equals(NO_NAME)).size();
        doubtful.removeIf(each -> each.gap().equals(NO_SOURCE) || each.gap().equals(NO_NAME));
        StringJoiner causes = new StringJoiner("; ", "Coverage is partial: ", ".");
        if (noSource > 0) {
            causes.add("the source package is not known for " + noSource + " of " + (records - noName)
                    + " packages, so they are matched by their own names only");
        }
        if (noName > 0) {
            causes.add("the name or version is not known for " + noName + " of " + records + " records");
        }
        if (!doubtful.isEmpty()) {
            causes.add(some(
                    doubtful,
                    each -> label(each) + " cannot be checked, since "
                            + quoted(each.gap().reason()),
                    "; "));
        }
        String remedy = doubtful.isEmpty()
                ? "Use a collector that reports source packages, such as Muster's agent"
                : "Use the builds of " + release.name();
        return new Doubt(causes.toString(), remedy + ", or accept this with allowPartialCoverage.");
    }

    private List<Unchecked> of(Predicate<Unchecked> test) {
        return unchecked.stream().filter(test).collect(Collectors.toCollection(ArrayList::new));
    }

    /** The same few, whatever the order of the records. */
    private static String some(List<Unchecked> all, Function<Unchecked, String> words, String separator) {
        return all.stream()
                        .sorted(Unchecked.GRAVEST_FIRST)
                        .limit(NAMED)
                        .map(words)
                        .collect(Collectors.joining(separator))
                + (all.size() > NAMED ? separator + "and " + (all.size() - NAMED) + " more" : "");
    }

    private static String label(Unchecked item) {
        String name = item.name() == null ? String.valueOf(item.softwareId()) : item.name();
        return quoted(item.version() == null ? name : name + " " + item.version());
    }
}
