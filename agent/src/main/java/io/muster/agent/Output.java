package io.muster.agent;

import io.muster.agent.broker.PostureCollector;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.session.ClientEvent;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** What the user reads: results on standard output, all else on standard error. Thread-safe. */
final class Output {
    // A server's or a tag's text must not move the cursor, forge a line or turn the reading order around.
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private final PrintWriter out;
    private final PrintWriter err;
    private List<String> shown = List.of();

    Output(PrintWriter out, PrintWriter err) {
        this.out = out;
        this.err = err;
    }

    /** Prints a result, unless it only repeats the one before. */
    synchronized void result(ClientEvent.Result result, List<PostureCollector> collectors) {
        List<String> lines = new ArrayList<>();
        lines.add("Result: " + headline(result));
        collectors.forEach(collector -> lines.addAll(collector.summary()));
        result.reasons().forEach(reason -> addLabelled(lines, "Reason: ", reason));
        for (Remediation remediation : result.remediations()) {
            if (remediation instanceof Remediation.Text text) {
                addLabelled(lines, "Remediation: ", text.text());
            } else if (remediation instanceof Remediation.Uri link) {
                lines.add("Remediation: see " + link.uri());
            }
        }
        if (!lines.equals(shown)) {
            lines.forEach(line -> out.println(printable(line)));
            out.flush();
        }
        shown = lines;
    }

    synchronized void notice(String text) {
        err.println(printable(text));
        err.flush();
        // The next result then shows whether the trouble has passed.
        shown = List.of();
    }

    private static String headline(ClientEvent.Result result) {
        String verdict = switch (result.result()) {
            case COMPLIANT -> "compliant";
            case NONCOMPLIANT_MINOR, NONCOMPLIANT_MAJOR -> "noncompliant";
            case UNKNOWN -> "unknown";
            case ERROR -> "error";
        };
        return verdict
                + result.recommendation()
                        .map(access -> switch (access) {
                            case ALLOWED -> " (access allowed)";
                            case QUARANTINED -> " (quarantined)";
                            case DENIED -> " (access denied)";
                        })
                        .orElse("");
    }

    private static void addLabelled(List<String> lines, String label, String text) {
        text.lines().filter(line -> !line.isBlank()).forEach(line -> lines.add(label + line));
    }

    private static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll(" ");
    }
}
