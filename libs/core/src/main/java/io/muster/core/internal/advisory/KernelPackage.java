package io.muster.core.internal.advisory;

import io.muster.core.internal.version.VersionOrder;
import io.muster.schemas.Software;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A package that was built from a kernel's source.
 *
 * @param release what {@code uname -r} prints while it runs, less the architecture on rpm's systems; empty unless it is
 *     an image
 */
record KernelPackage(Role role, String release) {
    enum Role {
        /** A kernel or its modules. */
        IMAGE,
        /** It only depends on the newest image. */
        META,
        /** Headers, documents and tools, which hold no kernel code. */
        OTHER
    }

    private static final KernelPackage OTHER = new KernelPackage(Role.OTHER, "");

    private static final Pattern DEB_IMAGE = Pattern.compile(
            "linux-(?:image|binary|modules)(?:-unsigned|-extra|-uc)?-(\\d+\\.\\d+\\.\\d+.*?)(?:-unsigned)?");
    private static final Pattern DEB_SOURCE = Pattern.compile("linux-(?:signed|meta)(.*?)(?:-amd64|-arm64|-i386)?");
    /** Sources such as linux-base and linux-firmware are no kernels, and are not numbered as one. */
    private static final Pattern KERNEL_VERSION = Pattern.compile("[3-9]\\.\\d+\\.\\d+[-.+~]");

    private static final Pattern EL_SOURCE = Pattern.compile("kernel(-rt|-alt|-aarch64)?");
    private static final Pattern EL_IMAGE =
            Pattern.compile("kernel(-rt)?(-64k)?(-debug|-zfcpdump)?(-core|-modules(-core|-extra)?|-uki-virt)?");
    private static final Pattern SUSE_IMAGE =
            Pattern.compile("kernel-(default|azure|rt|64kb|kvmsmall)(-base|-extra|-optional)?");
    private static final Pattern MAGEIA_IMAGE = Pattern.compile("kernel-(desktop|desktop586|server|linus)");
    private static final Pattern ALPINE_IMAGE = Pattern.compile("linux-(lts|virt|stable|edge|rpi\\d?)");

    /** A cheap test, by a package's or a source's name. */
    static boolean mayBe(String name) {
        return name.startsWith("linux") || name.startsWith("kernel");
    }

    /** Null for any other package. The record has a name and a version. */
    static @Nullable KernelPackage of(Distribution distribution, Software item) {
        String name = item.getName().orElseThrow();
        String source = item.getSourceName().orElse(name);
        if (!mayBe(name) && !mayBe(source)) {
            return null;
        }
        String version = VersionOrder.withoutEpoch(item.getVersion().orElseThrow());
        return switch (distribution) {
            case DEBIAN, UBUNTU -> deb(name, source, version);
            case ALMA, ROCKY, RED_HAT -> {
                boolean fromKernel = EL_SOURCE.matcher(source).matches()
                        || (item.getSourceName().isEmpty() && name.startsWith("kernel-"));
                yield EL_IMAGE.matcher(name).matches() ? image(version) : fromKernel ? OTHER : null;
            }
            case OPEN_SUSE -> flavoured(SUSE_IMAGE, name, version, version.replaceFirst("\\.\\d+$", "") + "-%");
            case MAGEIA -> flavoured(MAGEIA_IMAGE, name, version, version.replaceFirst("-", "-%-"));
            case ALPINE -> flavoured(ALPINE_IMAGE, name, version, version.replaceFirst("-r", "-") + "-%");
        };
    }

    /** The kernel's own source, given that of its signed or meta package. */
    static String unsignedSource(String source) {
        Matcher signed = DEB_SOURCE.matcher(source);
        return signed.matches() ? "linux" + signed.group(1) : source;
    }

    private static @Nullable KernelPackage deb(String name, String source, String version) {
        Matcher image = DEB_IMAGE.matcher(name);
        if (image.matches()) {
            return name.endsWith("-dbg") || name.endsWith("-dbgsym") ? OTHER : image(image.group(1));
        }
        boolean fromKernel = unsignedSource(source).equals("linux")
                || (source.startsWith("linux-")
                        && KERNEL_VERSION.matcher(version).lookingAt());
        if (!fromKernel) {
            return null;
        }
        boolean meta = name.equals("linux") || (name.startsWith("linux-image") && !name.endsWith("-dbg"));
        return meta ? new KernelPackage(Role.META, "") : OTHER;
    }

    /** In the form of the release, % stands for the flavour that the name has. */
    private static @Nullable KernelPackage flavoured(Pattern images, String name, String version, String form) {
        Matcher image = images.matcher(name);
        if (image.matches()) {
            return image(form.replace("%", image.group(1)));
        }
        return KERNEL_VERSION.matcher(version).lookingAt() ? OTHER : null;
    }

    private static KernelPackage image(String release) {
        return new KernelPackage(Role.IMAGE, release);
    }
}
