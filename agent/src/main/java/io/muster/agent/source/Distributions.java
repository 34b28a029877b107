package io.muster.agent.source;

import io.muster.agent.host.OsRelease;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Which package manager a distribution is made with. */
final class Distributions {
    /** Derivatives name one of these in ID_LIKE. */
    private static final Map<SourceKind, Pattern> IDS = Map.of(
            SourceKind.DPKG,
            Pattern.compile("debian|ubuntu|raspbian|devuan|kali|linuxmint|pop|deepin"),
            SourceKind.RPM,
            Pattern.compile("rhel|rhcos|fedora|centos|rocky|almalinux|ol|amzn|scientific|suse|opensuse.*|sle[sd].*"
                    + "|sle?-micro|mariner|azurelinux|photon|openeuler|mageia|openmandriva|altlinux"),
            SourceKind.APK,
            Pattern.compile("alpine|wolfi|chainguard|alpaquita"));

    private Distributions() {}

    /** Empty for a system that is not known to have any of the three. */
    static Optional<SourceKind> database(OsRelease os) {
        return os.lineage().stream()
                .flatMap(id -> IDS.entrySet().stream()
                        .filter(family -> family.getValue().matcher(id).matches()))
                .map(Map.Entry::getKey)
                .findFirst();
    }
}
