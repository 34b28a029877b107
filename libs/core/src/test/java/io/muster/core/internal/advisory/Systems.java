package io.muster.core.internal.advisory;

import static io.muster.core.internal.advisory.Osv.fixedIn;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.Software;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Short forms for the tables of the matching tests. */
final class Systems {
    private Systems() {}

    /** Each fix is "ID ecosystem package version", with _ for a space in the ecosystem, and then any further fields. */
    static AdvisoryIndex feed(String... fixes) {
        return Osv.index(Stream.of(fixes)
                .map(fix -> fix.strip().split(" +", 5))
                .map(part -> Osv.record(
                        part[0],
                        part[1].replace('_', ' ')
                                .replace("enterprise linux", "enterprise_linux")
                                .replace("rhel e", "rhel_e"),
                        part[2],
                        part[3].equals("-") ? "{'introduced': '0'}" : fixedIn(part[3]),
                        part.length > 4 ? part[4] : ""))
                .toArray(String[]::new));
    }

    /**
     * Matches a system such as "Debian 12". Its packages are separated by commas, and each is "name version", then any
     * source and source version, and then any qualifiers after a question mark.
     */
    static Exposure match(AdvisoryIndex feed, String system, String uname, String packages) {
        String type = system.matches("(Debian|Ubuntu).*") ? "deb" : system.startsWith("Alpine") ? "apk" : "rpm";
        List<Software> software = new ArrayList<>();
        for (String item : packages.split(" *, *")) {
            String[] qualified = item.split(" *\\?");
            String[] part = qualified[0].split(" +");
            Software built = Osv.built(
                    type, part[0], part[1], part.length > 2 ? part[2] : part[0], part.length > 3 ? part[3] : part[1]);
            software.add(Software.newBuilder(built)
                    .setPurl(built.getPurl().orElseThrow() + (qualified.length > 1 ? "?" + qualified[1] : ""))
                    .build());
        }
        RunningKernel kernel = null;
        if (uname != null) {
            String[] part = uname.split(" ", 2);
            kernel = new RunningKernel(part[0], part.length > 1 ? part[1] : null, null);
        }
        int space = system.lastIndexOf(' ');
        Platform platform = new Platform(system.substring(0, space), system.substring(space + 1));
        return new InventoryMatcher(feed, Osv.NOW).match(platform, kernel, software);
    }

    /** The IDs found and then "doubt" if there is any, or else "clean". */
    static String outcome(Exposure exposure) {
        String words = Stream.concat(
                        exposure.vulnerabilities().stream()
                                .map(found -> found.advisory().getId())
                                .sorted(),
                        exposure.doubt() == null ? Stream.empty() : Stream.of("doubt"))
                .collect(Collectors.joining(" "));
        return words.isEmpty() ? "clean" : words;
    }
}
