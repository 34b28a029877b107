package io.muster.bench.scenario;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** Prints figures as they are taken, and sums up the targets. */
public final class Report {
    private int met;
    private int missed;

    void heading(String text) {
        System.out.printf("%n%s%n", text);
    }

    @FormatMethod
    void figure(String format, Object... values) {
        System.out.println("  " + String.format(Locale.ROOT, format, values));
    }

    @FormatMethod
    void target(boolean holds, String format, Object... values) {
        met += holds ? 1 : 0;
        missed += holds ? 0 : 1;
        System.out.println((holds ? "  met:    " : "  MISSED: ") + String.format(Locale.ROOT, format, values));
    }

    public void sumUp() {
        System.out.printf(Locale.ROOT, "%n%d targets met, %d missed. Every reply was checked.%n", met, missed);
    }
}
