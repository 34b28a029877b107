package io.muster.agent.kernel;

import static io.muster.protocol.patnc.Settings.KERNEL_RELEASE;
import static io.muster.protocol.patnc.Settings.KERNEL_VERSION;
import static io.muster.protocol.patnc.Settings.RESTART_NEEDED;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.agent.source.Evidence;
import io.muster.agent.source.Source;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunningKernelTest {
    private static final String RELEASE = "proc/sys/kernel/osrelease";
    private static final String VERSION = "proc/sys/kernel/version";
    private static final String DEBIAN_BUILD = "#1 SMP PREEMPT_DYNAMIC Debian 6.1.66-1 (2023-12-09)";

    private ScratchSystem system;

    @BeforeEach
    void createSystem(@TempDir Path directory) {
        system = new ScratchSystem(directory);
    }

    @Test
    void whatCannotBeReadIsLeftOut() throws IOException {
        assertThat(settings()).isEmpty();

        system.write(RELEASE, "\n");
        system.link(VERSION, "version");
        assertThat(settings()).isEmpty();
    }

    @Test
    void aSystemWithNoKernelOfItsOwnNeedsNoRestart() throws IOException {
        system.write(RELEASE, "6.1.0-15-amd64\n");
        system.write(VERSION, DEBIAN_BUILD + "\n");

        assertThat(settings())
                .isEqualTo(Map.of(KERNEL_RELEASE, "6.1.0-15-amd64", KERNEL_VERSION, DEBIAN_BUILD, RESTART_NEEDED, "0"));
        assertThat(RunningKernel.read(system.root(), Optional::empty).restart()).isEqualTo(Restart.Otherwise.UNKNOWN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"run/reboot-required", "var/run/reboot-required", "run/reboot-needed"})
    void aPackageManagersFlagAsksForARestart(String flag) throws IOException {
        system.write(flag, "");

        assertThat(settings()).isEqualTo(Map.of(RESTART_NEEDED, "1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            5.15.0-99-generic           | 5.15.0-100-generic              | 1
            5.15.0-100-generic          | 5.15.0-99-generic               | 0
            5.15.0-100-generic          | 6.8.0-31-lowlatency             | 0
            6.1.0-17-amd64              | 6.1.0-18-cloud-amd64            | 0
            6.1.0-17-amd64              | 6.12.9+bpo-amd64                | 1
            6.12.74+deb13-amd64         | 6.12.74+deb13+1-amd64           | 1
            5.14.0-427.el9.x86_64       | 5.14.0-427.13.1.el9_4.x86_64    | 1
            5.14.0-427.2.1.el9_4.x86_64 | 5.14.0-427.el9.x86_64           | 0
            5.14.0-427.el9.x86_64       | 5.14.0-503.el9.x86_64+debug     | 0
            5.14.0-427.el9.x86_64       | 5.15.0-200.1.el9uek.x86_64      | 0
            5.14.0-427.el9.x86_64       | 0-rescue-0123456789abcdef       | 0
            6.6.31+rpt-rpi-v8           | 6.6.51+rpt-rpi-2712             | 0
            6.4.0-150600.23.7-default   | 6.4.0-150600.23.14-default      | 1
            """)
    void onlyANewerKernelOfTheSameFlavourAsksForARestart(String running, String other, String needed)
            throws IOException {
        system.write(RELEASE, running + "\n");
        system.write("boot/vmlinuz-" + running, "image");
        system.write("boot/vmlinuz-" + other, "image");

        assertThat(settings()).containsEntry(RESTART_NEEDED, needed);
    }

    @Test
    void modulesCountOnlyWhereAKernelCameWithThem() throws IOException {
        system.write(RELEASE, "6.6.31-0-lts\n");
        system.link("lib", "/usr/lib");
        system.write("usr/lib/modules/6.6.31-0-lts/kernel/fs/xfs.ko", "module");
        system.write("usr/lib/modules/6.6.32-0-lts/build/Makefile", "headers");
        assertThat(settings()).containsEntry(RESTART_NEEDED, "0");

        system.write(RELEASE, "6.6.32-0-lts\n");
        assertThat(kernel().restart())
                .isEqualTo(new Restart.Needed("the running kernel 6.6.32-0-lts is no longer installed"));

        system.link("boot", "boot");
        assertThat(settings()).doesNotContainKey(RESTART_NEEDED);

        system.write(".dockerenv", "");
        assertThat(settings()).containsEntry(RESTART_NEEDED, "0");
    }

    @Test
    void debianPackagesTellWhatIsInstalledWhenNoFileCanBeSeen() throws IOException {
        system.write(RELEASE, "6.1.0-15-amd64\n");
        system.write(VERSION, DEBIAN_BUILD + "\n");
        system.install("linux-image-6.1.0-15-amd64", "6.1.66-1")
                .install("linux-image-amd64", "6.1.69-1")
                .install("linux-image-6.1.0-17-amd64-dbg", "6.1.69-1")
                .install("linux-headers-6.1.0-17-amd64", "6.1.69-1");
        assertThat(settings()).containsEntry(RESTART_NEEDED, "0");

        system.install("linux-image-6.1.0-15-amd64", "6.1.66-2");
        assertThat(kernel().restart())
                .isEqualTo(new Restart.Needed("another build of the running kernel 6.1.0-15-amd64 is installed"));

        system.install("linux-image-6.1.0-17-amd64-unsigned", "6.1.69-1");
        assertThat(kernel().restart())
                .isEqualTo(new Restart.Needed("kernel 6.1.0-15-amd64 runs, and 6.1.0-17-amd64 is installed"));
    }

    @Test
    void rpmPackagesDoToo() throws IOException {
        system.rpmInstall("kernel-core", 1, "5.14.0", "503.el9");

        system.write(RELEASE, "5.14.0-503.el9.noarch\n");
        assertThat(settings()).containsEntry(RESTART_NEEDED, "0");

        system.write(RELEASE, "5.14.0-427.13.1.el9_4.noarch\n");
        assertThat(settings()).containsEntry(RESTART_NEEDED, "1");
    }

    private Map<String, String> settings() throws IOException {
        return kernel().toSettings().values();
    }

    private RunningKernel kernel() throws IOException {
        List<Evidence> software = new ArrayList<>();
        for (Source source : Source.under(system.root(), List.of())) {
            source.read().ifPresent(snapshot -> software.addAll(snapshot.evidence()));
        }
        return RunningKernel.read(system.root(), () -> Optional.of(software));
    }
}
