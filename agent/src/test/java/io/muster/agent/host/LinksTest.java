package io.muster.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.testing.Programs;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinksTest {
    private ScratchSystem system;
    private Path root;

    @BeforeEach
    void createSystem(@TempDir Path directory) {
        system = new ScratchSystem(directory);
        root = system.root();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/usr/lib/os-release",
                "../usr/lib/os-release",
                "../../../../../../../../../usr/lib/os-release",
                "/lib/os-release",
                "/lib/../lib/./os-release",
                "//lib//os-release"
            })
    void aLinkEndsInsideTheRoot(String target) throws IOException {
        system.write("usr/lib/os-release", "ID=inside\n");
        // Java would tidy the slashes away.
        Programs.run("ln", "-s", "/usr/lib/", root.resolve("lib"));
        Programs.run("ln", "-sf", target, root.resolve("etc/os-release"));

        assertThat(Links.resolve(root, root.resolve("etc/os-release"))).contains(root.resolve("usr/lib/os-release"));
        assertThat(OsRelease.read(root).id()).isEqualTo("inside");
    }

    @Test
    void aLinkToWhatOnlyTheHostHasLeadsNowhere() throws IOException {
        Path outside = Files.writeString(system.beside("machine-id"), "0123456789abcdef0123456789abcdef\n");
        Path link = system.link("etc/machine-id", outside.toString());

        assertThat(DeviceIdentity.read(root)).isEmpty();
        assertThatIOException()
                .isThrownBy(() -> Links.resolveStrictly(root, link))
                .withMessage(link + " is a link to " + outside + ", which does not exist under " + root);
    }

    @Test
    void aLinkedDirectoryIsFollowedInsideTheRoot() throws IOException {
        Optional<String> id = DeviceIdentity.read(root);
        Files.move(root.resolve("etc"), root.resolve("settings"));
        system.link("etc", "/settings");

        assertThat(DeviceIdentity.read(root)).isPresent().isEqualTo(id);
        assertThat(Links.resolveStrictly(root, root.resolve("etc/absent"))).isEmpty();
        assertThat(Links.resolve(root, root.resolve("etc/machine-id/below"))).isEmpty();
    }

    @Test
    void aLoopIsAnError() {
        system.link("etc/os-release", "/usr/lib/os-release");
        system.link("usr/lib/os-release", "../../etc/os-release");

        assertThatIOException()
                .isThrownBy(() -> OsRelease.read(root))
                .withMessageEndingWith("etc/os-release leads into a loop of symbolic links");
    }
}
