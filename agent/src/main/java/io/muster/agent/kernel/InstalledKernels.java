package io.muster.agent.kernel;

import io.muster.agent.host.Links;
import io.muster.agent.source.Evidence;
import io.muster.protocol.tag.PackageTag;
import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The kernels that a system could start. Packages count beside files, since a service may not see /boot or the modules.
 *
 * @param packages those kernels that a package is known for
 * @param complete false when a directory or the packages could not be read
 */
record InstalledKernels(Set<KernelRelease> releases, Map<KernelRelease, Tag> packages, boolean complete) {
    static final List<String> DIRECTORIES = List.of("boot", "lib/modules", "usr/lib/modules");

    private static final Pattern IMAGE_FILE = Pattern.compile("(?:vmlinu[xz]|Image|image)-(\\d+\\.\\d+.*?)(?:\\.gz)?");
    private static final Pattern CANDIDATE = Pattern.compile(PackageTag.CREATOR + "__(deb_linux-image-|rpm_kernel)");
    private static final Pattern DEB_IMAGE =
            Pattern.compile("linux-image-(?:unsigned-)?(\\d+\\.\\d+\\.\\d+(?!.*-dbg).*?)(?:-unsigned)?");
    /** The name, and what its kernel's release ends with. */
    private static final Pattern RPM_IMAGE = Pattern.compile("kernel(?:-uek|-(debug|64k))?(?:-core)?");

    static InstalledKernels find(Path root, Optional<List<Evidence>> software) {
        Map<KernelRelease, Tag> packages = new HashMap<>();
        for (Evidence evidence : software.orElse(List.of())) {
            if (CANDIDATE.matcher(evidence.softwareId()).lookingAt()
                    && Tags.read(evidence.record().toArray()) instanceof Tag tag) {
                release(tag).ifPresent(release -> packages.put(new KernelRelease(release), tag));
            }
        }
        Set<KernelRelease> releases = new LinkedHashSet<>(packages.keySet());
        boolean complete = software.isPresent();
        for (String directory : DIRECTORIES) {
            try {
                releases.addAll(releasesIn(root, root.resolve(directory)));
            } catch (IOException unreadable) {
                complete = false;
            }
        }
        return new InstalledKernels(releases, packages, complete);
    }

    private static Optional<String> release(Tag tag) {
        String name = String.valueOf(tag.name());
        Matcher deb = DEB_IMAGE.matcher(name);
        if (deb.matches()) {
            return Optional.of(deb.group(1));
        }
        Matcher rpm = RPM_IMAGE.matcher(name);
        if (!rpm.matches()) {
            return Optional.empty();
        }
        String withoutEpoch = String.valueOf(tag.version()).replaceFirst("^\\d+:", "");
        return Optional.of(withoutEpoch + "." + tag.architecture() + (rpm.group(1) == null ? "" : "+" + rpm.group(1)));
    }

    private static List<KernelRelease> releasesIn(Path root, Path directory) throws IOException {
        List<KernelRelease> releases = new ArrayList<>();
        for (Path entry : Links.list(root, directory, "*")) {
            String name = String.valueOf(entry.getFileName());
            Matcher image = IMAGE_FILE.matcher(name);
            if (image.matches() && Links.resolve(root, entry).isPresent()) {
                releases.add(new KernelRelease(image.group(1)));
            } else if (Character.isDigit(name.charAt(0)) && holdsKernel(root, entry)) {
                releases.add(new KernelRelease(name));
            }
        }
        return releases;
    }

    /** Headers, DKMS and a removed kernel also leave a directory of modules, but without these. */
    private static boolean holdsKernel(Path root, Path modules) throws IOException {
        return Links.resolve(root, modules.resolve("vmlinuz")).isPresent()
                || !Links.list(root, modules.resolve("kernel"), "*").isEmpty();
    }
}
