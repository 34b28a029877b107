package io.muster.e2e.policy;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.testing.Outside;
import io.muster.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Says which advisories apply to a dpkg database by asking dpkg, with none of Muster's code. */
final class DpkgOracle {
    private final List<JsonNode> records = new ArrayList<>();

    DpkgOracle(Path advisories) throws IOException {
        try (Stream<Path> files = Files.list(advisories)) {
            for (Path file : files.toList()) {
                records.add(Api.JSON.readTree(file.toFile()));
            }
        }
    }

    List<String> ids() {
        return records.stream().map(record -> record.path("id").asText()).toList();
    }

    /** Each match as "advisory package fix", where the fix may be "null". */
    Set<String> matches(Path root, String ecosystem) throws IOException, InterruptedException {
        String format = "${db:Status-Status} ${Package} ${source:Package} ${source:Version}\\n";
        String listing = Programs.run("dpkg-query", "--admindir", root.resolve("var/lib/dpkg"), "-W", "-f", format);
        List<String[]> installed = listing.lines()
                .filter(line -> line.startsWith("installed "))
                .map(line -> line.split(" "))
                .toList();
        Set<String> matches = new TreeSet<>();
        for (JsonNode record : records) {
            for (JsonNode affected : record.path("affected")) {
                for (String[] fields : installed) {
                    if (affected.at("/package/ecosystem").asText().equals(ecosystem)
                            && affected.at("/package/name").asText().equals(fields[2])
                            && isAffected(fields[3], affected)) {
                        String fix = affected.at("/ranges/0/events/1/fixed").textValue();
                        matches.add(record.path("id").asText() + " " + fields[1] + " " + fix);
                    }
                }
            }
        }
        return matches;
    }

    /** Debian gives a package one range, with a start and at most one fix. */
    private static boolean isAffected(String version, JsonNode affected) throws IOException, InterruptedException {
        String introduced = affected.at("/ranges/0/events/0/introduced").textValue();
        String fixed = affected.at("/ranges/0/events/1/fixed").textValue();
        return (introduced.equals("0") || holds(version, "ge", introduced))
                && (fixed == null || holds(version, "lt", fixed));
    }

    private static boolean holds(String left, String relation, String right) throws IOException, InterruptedException {
        String dpkg = Outside.program("dpkg").toString();
        return new ProcessBuilder(dpkg, "--compare-versions", left, relation, right)
                        .start()
                        .waitFor()
                == 0;
    }
}
