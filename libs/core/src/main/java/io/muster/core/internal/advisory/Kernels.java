package io.muster.core.internal.advisory;

import io.muster.core.internal.advisory.Installed.Precision;
import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.RunningKernel;
import io.muster.schemas.Software;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which build of a release's kernel a package holds, and which one is running. */
final class Kernels {
    private static final Pattern SERIES = Pattern.compile("\\d+\\.\\d+");
    private static final Pattern ARCHITECTURE =
            Pattern.compile("\\.(x86_64(_v\\d)?|aarch64|ppc64(le)?|s390x|i686|riscv64)([+.]\\S*)?$");
    /** Such as 6.6.31-0-lts: the series, the rest of the version, the build and the flavour. */
    private static final Pattern FLAVOURED = Pattern.compile("(\\d+\\.\\d+)(\\.\\d+)-([\\d.]+)-([a-z0-9-]+)");
    /** Debian's uname -r names only the ABI, which several versions share. Its uname -v has the version. */
    private static final Pattern DEBIAN_VERSION = Pattern.compile(" Debian (\\d\\S*) \\(");

    private static final Pattern UBUNTU_META_VERSION = Pattern.compile("(\\d+\\.\\d+\\.\\d+)[.-](\\d+)\\..*");
    private static final Pattern DEBIAN_SOURCE = Pattern.compile("linux(-\\d+\\.\\d+)?");

    private final AdvisoryIndex index;
    private final Release release;
    private final Distribution distribution;

    Kernels(AdvisoryIndex index, Release release) {
        this.index = index;
        this.release = release;
        this.distribution = release.distribution();
    }

    /** Such as "6.1". */
    static String series(String version) {
        Matcher series = SERIES.matcher(VersionOrder.withoutEpoch(version));
        return series.lookingAt() ? series.group() : "";
    }

    /** The running kernel's release, in the form of {@link KernelPackage#release()}. */
    static String releaseOf(String uname) {
        return ARCHITECTURE.matcher(uname).replaceFirst("");
    }

    /** The kernel in an image, or the one that a meta package stands for, given the package's own build. */
    Build of(Software item, KernelPackage kind, Build build) {
        String name = build.name();
        Installed installed = build.installed();
        if (distribution.order() == VersionOrder.DPKG) {
            name = item.getSourceName().isPresent() ? KernelPackage.unsignedSource(name) : sourceOf(kind.release());
            // The source of a signed or meta package is numbered in a way of its own.
            installed = name.equals(build.name())
                    ? installed
                    : exactly(item.getVersion().orElseThrow());
            Matcher meta = UBUNTU_META_VERSION.matcher(installed.version());
            if (distribution == Distribution.UBUNTU && kind.role() == KernelPackage.Role.META && meta.matches()) {
                installed = startingWith(meta.group(1) + "-" + meta.group(2));
            }
        }
        return new Build(name, installed, build.vendor(), "", true);
    }

    /** Whether a kernel that no advisory names was certainly not built by the distribution. */
    boolean isForeign(Build build) {
        return !build.vendor().isEmpty()
                || build.name().equals("linux-upstream")
                || (distribution == Distribution.DEBIAN
                        && !DEBIAN_SOURCE.matcher(build.name()).matches());
    }

    /** The build that runs, given that of the installed image with its release, which may have been upgraded since. */
    Build running(RunningKernel kernel, Build image) {
        return debianVersion(kernel).map(image::at).orElse(image);
    }

    /** The build that runs, as far as uname tells it, under each name that advisories may give it. */
    List<Build> running(RunningKernel kernel) {
        String uname = releaseOf(kernel.getRelease().orElseThrow());
        if (distribution.isEnterpriseLinux()) {
            String name = uname.contains(".rt") ? "kernel-rt" : "kernel";
            return DistTag.of(uname).isEmpty()
                    ? List.of()
                    : builds(new Installed(uname, VersionOrder.RPM, Precision.WITHOUT_EPOCH), name, name + "-core");
        }
        if (distribution == Distribution.DEBIAN) {
            return debianVersion(kernel)
                    .map(version -> builds(version, sourceOf(uname)))
                    .orElse(List.of());
        }
        Matcher parts = FLAVOURED.matcher(uname);
        if (!parts.matches()) {
            return List.of();
        }
        String version = parts.group(1) + parts.group(2);
        return switch (distribution) {
            case UBUNTU -> builds(startingWith(version + "-" + parts.group(3)), sourceOf(uname));
            case OPEN_SUSE -> builds(startingWith(version + "-" + parts.group(3)), "kernel-" + parts.group(4));
            case ALPINE -> builds(exactly(version + "-r" + parts.group(3)), "linux-" + parts.group(4));
            default -> List.of();
        };
    }

    /** Whether the release has fixes in a build's series. A container runs its host's kernel, which may be any. */
    boolean isOfRelease(Build build) {
        String series = series(build.version());
        if (distribution.isEnterpriseLinux()) {
            return DistTag.of(build.version())
                    .filter(tag -> tag.major().equals(release.version())
                            && tag.flavour().isEmpty())
                    .isPresent();
        }
        return index.newestSeries(release, build.name()).equals(series);
    }

    /** The source package that builds a Debian or Ubuntu kernel of this release. */
    private String sourceOf(String uname) {
        String series = series(uname);
        List<String> candidates = List.of("linux", "linux-" + series);
        Matcher parts = FLAVOURED.matcher(uname);
        if (distribution == Distribution.UBUNTU && parts.matches()) {
            String flavour = parts.group(4).replaceFirst("-(64k|lpae)$", "");
            String source = flavour.equals("generic") ? "linux" : "linux-" + flavour;
            candidates = flavour.equals("lowlatency")
                    ? List.of(source, source + "-hwe-" + series, "linux", "linux-hwe-" + series)
                    : List.of(source, source + "-hwe-" + series, source + "-" + series);
        }
        String usual = candidates.get(0);
        return candidates.stream()
                .filter(name -> index.newestSeries(release, name).equals(series))
                .findFirst()
                .orElse(usual);
    }

    private Optional<Installed> debianVersion(RunningKernel kernel) {
        Matcher version = DEBIAN_VERSION.matcher(kernel.getVersion().orElse(""));
        return distribution == Distribution.DEBIAN && version.find()
                ? Optional.of(exactly(version.group(1)))
                : Optional.empty();
    }

    private Installed exactly(String version) {
        return new Installed(version, distribution.order(), Precision.EXACT);
    }

    private Installed startingWith(String version) {
        return new Installed(version, distribution.order(), Precision.PREFIX);
    }

    private static List<Build> builds(Installed installed, String... names) {
        return Stream.of(names)
                .map(name -> new Build(name, installed, "", "", true))
                .toList();
    }
}
