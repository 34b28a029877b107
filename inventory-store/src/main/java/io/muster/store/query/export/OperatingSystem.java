package io.muster.store.query.export;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.SoftwareRecord;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * An endpoint's system, as scanners name it.
 *
 * @param id the {@code ID} of os-release, which Syft and Grype go by
 * @param version empty if it is not known
 */
record OperatingSystem(String id, String version) {
    /** Endpoints report the {@code NAME} of os-release, or strongSwan's shorter one. The first that fits counts. */
    private static final List<Map.Entry<String, String>> ID_BY_START_OF_NAME = List.of(
            Map.entry("debian", "debian"),
            Map.entry("ubuntu", "ubuntu"),
            Map.entry("alpine", "alpine"),
            Map.entry("alma", "almalinux"),
            Map.entry("rocky", "rocky"),
            Map.entry("red hat enterprise linux coreos", "rhcos"),
            Map.entry("red hat", "rhel"),
            Map.entry("centos", "centos"),
            Map.entry("fedora", "fedora"),
            Map.entry("oracle linux", "ol"),
            Map.entry("amazon linux", "amzn"),
            Map.entry("opensuse leap", "opensuse-leap"),
            Map.entry("opensuse tumbleweed", "opensuse-tumbleweed"),
            Map.entry("sles", "sles"));

    /** Where Trivy's name is not the ID. */
    private static final Map<String, String> NAME_BY_ID =
            Map.of("rhel", "redhat", "almalinux", "alma", "ol", "oracle", "amzn", "amazon");

    /** An ID may hold hyphens, and a version starts with a digit. */
    private static final Pattern DISTRO = Pattern.compile("([a-z][a-z0-9._-]{0,63}?)-(\\d[\\w.~-]{0,63})");

    /**
     * The system that the endpoint reported or, failing that, the one that most of its packages' URLs name.
     *
     * @param reported {@link Platform#UNKNOWN} for a past inventory, since only the present system is stored
     */
    static Optional<OperatingSystem> of(Platform reported, List<SoftwareRecord> records) {
        Optional<OperatingSystem> ofPackages = ofPackages(records);
        if (reported.product().isEmpty()) {
            return ofPackages;
        }
        String name = reported.product().toLowerCase(Locale.ROOT);
        String id = ID_BY_START_OF_NAME.stream()
                .filter(known -> name.startsWith(known.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .or(() -> ofPackages.map(OperatingSystem::id))
                .orElse(name);
        return Optional.of(new OperatingSystem(id, reported.version()));
    }

    /** The name that Trivy goes by. */
    String name() {
        return NAME_BY_ID.getOrDefault(id, id);
    }

    private static Optional<OperatingSystem> ofPackages(List<SoftwareRecord> records) {
        Map<String, Long> counts = records.stream()
                .flatMap(item -> item.getSoftware().getPurl().stream())
                .flatMap(purl -> PackageUrl.parse(purl).qualifier("distro").stream())
                .collect(Collectors.groupingBy(distro -> distro, TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(commonest -> DISTRO.matcher(commonest.getKey()))
                .filter(Matcher::matches)
                .map(distro -> new OperatingSystem(distro.group(1), distro.group(2)));
    }
}
