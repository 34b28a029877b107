package io.muster.store.query.export;

import io.muster.core.internal.version.Platform;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.util.Optional;

/** Names a package's source in its URL, in the form that Syft writes and Grype reads for each type. */
final class Upstream {
    private static final String QUALIFIER = "upstream";

    private Upstream() {}

    /** The URL as it is, if it has the qualifier already or there is nothing to say. */
    static String addTo(String purl, Software software) {
        PackageUrl url = PackageUrl.parse(purl);
        return software.getSourceName()
                .filter(source -> url.qualifier(QUALIFIER).isEmpty())
                .flatMap(source -> value(source, software))
                .map(value -> url.with(QUALIFIER, value))
                .orElse(purl);
    }

    private static Optional<String> value(String source, Software software) {
        Optional<String> otherName = Optional.of(source)
                .filter(name -> !name.equals(software.getName().orElse("")));
        return switch (Platform.packageType(software)) {
            case "deb" ->
                software.getSourceVersion()
                        .filter(version -> !version.equals(software.getVersion().orElse("")))
                        .map(version -> source + "@" + version)
                        .or(() -> otherName);
            // The source package's file name, which has no epoch.
            case "rpm" ->
                software.getSourceVersion()
                        .or(software::getVersion)
                        .map(version -> source + "-" + VersionOrder.withoutEpoch(version) + ".src.rpm");
            case "apk" -> otherName;
            default -> Optional.empty();
        };
    }
}
