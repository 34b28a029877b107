package io.muster.agent.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.protocol.tag.Tag;
import io.muster.protocol.tag.Tags;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApkDatabaseTest {
    // Keys differ by case alone: "p" is what a package provides, and "a" a file's owner and mode.
    private static final String INSTALLED = """
            P:libcrypto3
            V:3.3.2-r0
            A:x86_64
            o:openssl
            p:so:libcrypto.so.3=3
            F:lib
            R:libcrypto.so.3
            a:0:0:755
            R:engines
            a:0:0:755

            P:musl
            V:1.2.5-r0
            A:x86_64

            """;

    @TempDir
    private Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"lib/apk/db/installed", "usr/lib/apk/db/installed"})
    void eachPackageBecomesATagWithItsOrigin(String location) throws IOException {
        ScratchSystem system = new ScratchSystem(directory);
        system.write("etc/os-release", "ID=alpine\nVERSION_ID=3.20.3\n");
        system.write(location, INSTALLED);

        Source source = new PackageSource(system.root(), new ApkDatabase(system.root()));

        assertThat(source.read().orElseThrow().evidence())
                .map(evidence -> (Tag) Tags.read(evidence.record().toArray()))
                .map(tag -> tag.packageUrl() + " from " + tag.sourceName())
                .containsExactly(
                        "pkg:apk/alpine/libcrypto3@3.3.2-r0?arch=x86_64&distro=alpine-3.20.3 from openssl",
                        "pkg:apk/alpine/musl@1.2.5-r0?arch=x86_64&distro=alpine-3.20.3 from musl");
    }

    @Test
    void anEntryThatIsCutShortIsRefused() {
        ScratchSystem system = new ScratchSystem(directory);
        system.write("lib/apk/db/installed", INSTALLED + "P:busybox\n");

        assertThatIOException()
                .isThrownBy(new ApkDatabase(system.root())::packages)
                .withMessageEndingWith("line 16: the entry has no \"V\" field");
    }
}
