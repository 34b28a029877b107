package io.muster.agent.kernel;

import io.muster.agent.host.Links;
import io.muster.agent.source.Evidence;
import io.muster.protocol.internal.SavedText;
import io.muster.protocol.patnc.Settings;
import io.muster.protocol.tag.Tag;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The kernel that the system under a root runs on.
 *
 * @param release as {@code uname -r} gives it, or empty when it cannot be read
 * @param version as {@code uname -v} gives it, or empty
 */
public record RunningKernel(String release, String version, Restart restart) {
    private static final String RELEASE_FILE = "proc/sys/kernel/osrelease";
    private static final String VERSION_FILE = "proc/sys/kernel/version";
    private static final List<String> RESTART_FLAGS =
            List.of("run/reboot-required", "var/run/reboot-required", "run/reboot-needed", "var/run/reboot-needed");
    private static final List<String> CONTAINER_FLAGS =
            List.of(".dockerenv", "run/.containerenv", "run/systemd/container");
    /** The kernel's own limit is 64. */
    private static final int MAX_LENGTH = 1024;

    private static final Pattern DEBIAN_BUILD = Pattern.compile(" Debian (\\d\\S*) \\(");

    /** The files and directories whose changes can alter what {@link #read} gives. */
    public static List<Path> watchedPaths(Path root) {
        return Stream.of(List.of(RELEASE_FILE, VERSION_FILE), RESTART_FLAGS, InstalledKernels.DIRECTORIES)
                .flatMap(List::stream)
                .map(root::resolve)
                .toList();
    }

    /** The system's software, if it is known, is asked for only when there is a running kernel. */
    public static RunningKernel read(Path root, Supplier<Optional<List<Evidence>>> software) {
        String release = line(root, RELEASE_FILE);
        String version = line(root, VERSION_FILE);
        Restart byKernel = Restart.Otherwise.UNKNOWN;
        try {
            if (!release.isEmpty()) {
                // A container runs on its host's kernel, whichever it has installed.
                byKernel = firstPresent(root, CONTAINER_FLAGS).isPresent()
                        ? Restart.Otherwise.NOT_NEEDED
                        : compare(new KernelRelease(release), version, InstalledKernels.find(root, software.get()));
            }
            Optional<Restart> byFlag =
                    firstPresent(root, RESTART_FLAGS).map(flag -> new Restart.Needed("/" + flag + " exists"));
            return new RunningKernel(release, version, byFlag.orElse(byKernel));
        } catch (IOException unreadable) {
            return new RunningKernel(
                    release, version, byKernel instanceof Restart.Needed ? byKernel : Restart.Otherwise.UNKNOWN);
        }
    }

    /** What is not known is left out. */
    public Settings toSettings() {
        Map<String, String> values = new LinkedHashMap<>();
        values.put(Settings.KERNEL_RELEASE, release);
        values.put(Settings.KERNEL_VERSION, version);
        values.values().removeIf(String::isEmpty);
        if (restart != Restart.Otherwise.UNKNOWN) {
            values.put(Settings.RESTART_NEEDED, restart instanceof Restart.Needed ? "1" : "0");
        }
        return new Settings(values);
    }

    private static Restart compare(KernelRelease running, String version, InstalledKernels installed) {
        List<KernelRelease> alike =
                installed.releases().stream().filter(running::hasFlavourOf).toList();
        KernelRelease newest = alike.stream().reduce(running, (one, other) -> other.isNewerThan(one) ? other : one);
        if (!newest.equals(running)) {
            return new Restart.Needed("kernel " + running.text() + " runs, and " + newest.text() + " is installed");
        }
        if (alike.contains(running)) {
            return wasReplaced(version, installed.packages().get(running))
                    ? new Restart.Needed("another build of the running kernel " + running.text() + " is installed")
                    : Restart.Otherwise.NOT_NEEDED;
        }
        if (!installed.complete()) {
            return Restart.Otherwise.UNKNOWN;
        }
        return installed.releases().isEmpty()
                ? Restart.Otherwise.NOT_NEEDED
                : new Restart.Needed("the running kernel " + running.text() + " is no longer installed");
    }

    /** Debian can fix a kernel and keep its release, so that only the version tells the two builds apart. */
    private static boolean wasReplaced(String version, @Nullable Tag image) {
        Matcher build = DEBIAN_BUILD.matcher(version);
        return image != null
                && build.find()
                && !build.group(1).equals(image.version())
                && !build.group(1).equals(image.sourceVersion());
    }

    private static Optional<String> firstPresent(Path root, List<String> names) throws IOException {
        for (String name : names) {
            if (Links.resolve(root, root.resolve(name)).isPresent()) {
                return Optional.of(name);
            }
        }
        return Optional.empty();
    }

    private static String line(Path root, String name) {
        try {
            Optional<Path> file = Links.resolve(root, root.resolve(name)).filter(Files::isRegularFile);
            if (file.isEmpty()) {
                return "";
            }
            try (InputStream in = Files.newInputStream(file.get())) {
                byte[] bytes = in.readNBytes(MAX_LENGTH + 1);
                return bytes.length > MAX_LENGTH ? "" : SavedText.decode(bytes).strip();
            }
        } catch (IOException unreadable) {
            return "";
        }
    }
}
