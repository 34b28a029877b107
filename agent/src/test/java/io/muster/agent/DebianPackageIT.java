package io.muster.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built .deb, unpacked into a directory. */
class DebianPackageIT {
    @TempDir
    private Path root;

    @BeforeEach
    void unpack() {
        Programs.run("dpkg-deb", "--raw-extract", System.getProperty("deb"), root);
    }

    @Test
    void itsCommandRunsItsSmallJarWithItsConfigurationFile() throws IOException {
        Path config = root.resolve("etc/muster-agent/agent.conf");
        Files.writeString(config, Files.readString(config).replaceAll("(?m)^#(\\w)", "$1"));

        assertThat(Programs.run("env", root.resolve("usr/bin/muster-agent"), "--config", config, "--version"))
                .containsPattern("muster-agent \\d+\\.\\d+");
        assertThat(Files.size(root.resolve("usr/share/muster-agent/muster-agent.jar")))
                .isLessThan(2_000_000);
        assertThat(root.resolve("DEBIAN/conffiles")).hasContent("/etc/muster-agent/agent.conf");
    }

    @Test
    void systemdAcceptsItsUnit() throws IOException {
        Path unit = root.resolve("lib/systemd/system/muster-agent.service");
        Files.writeString(unit, Files.readString(unit).replace("ExecStart=/", "ExecStart=" + root + "/"));

        assertThat(Programs.run("systemd-analyze", "verify", unit)).doesNotContain("muster-agent.service");
    }
}
