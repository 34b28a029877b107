package io.muster.e2e.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.embedded.internal.Loopback;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What keeps {@code muster up} from starting is said in one line, with its remedy. */
class RefusalsIT {
    @TempDir
    Path directory;

    @Test
    void aTakenTcpPort() throws IOException {
        Muster muster = new Muster(Muster.LAUNCHER, directory.resolve("data"));
        try (ServerSocket taken = new ServerSocket(muster.ptTlsPort(), 1, InetAddress.getByName(Loopback.HOST))) {
            assertThat(refusal(muster, Map.of())).contains("port " + taken.getLocalPort(), "--pt-tls-port");
        }
    }

    @Test
    void aTakenUdpPort() throws IOException {
        Muster muster = new Muster(Muster.LAUNCHER, directory.resolve("data"));
        try (DatagramSocket taken = new DatagramSocket(muster.radiusPort(), InetAddress.getByName(Loopback.HOST))) {
            assertThat(refusal(muster, Map.of())).contains("port " + taken.getLocalPort(), "--radius-port");
        }
    }

    @Test
    void aFileInPlaceOfTheDataDirectory() throws IOException {
        Path file = Files.createFile(directory.resolve("data"));

        assertThat(refusal(new Muster(Muster.LAUNCHER, file), Map.of())).contains("is not a directory", "--data");
    }

    @Test
    void aDataDirectoryOfALaterRelease() throws IOException {
        Files.writeString(directory.resolve("format"), "2\n");

        assertThat(refusal(new Muster(Muster.LAUNCHER, directory), Map.of())).contains("a later release");
    }

    @Test
    void anOldJava() throws IOException {
        Path java = Files.createDirectories(directory.resolve("jdk/bin")).resolve("java");
        Muster muster = new Muster(Muster.LAUNCHER, directory.resolve("data"));
        for (String version : List.of("1.8.0_392", "11.0.21")) {
            Files.writeString(java, "#!/bin/sh\necho 'openjdk version \"" + version + "\" 2023-10-17' >&2\n");
            assertThat(java.toFile().setExecutable(true)).isTrue();

            assertThat(refusal(muster, Map.of("JAVA_HOME", directory + "/jdk")))
                    .contains("Java " + version + " is too old", "Install Java 17");
        }
    }

    private String refusal(Muster muster, Map<String, String> environment) {
        try (Child up = Child.start(directory, environment, muster.command())) {
            assertThat(up.status()).isEqualTo(1);
            assertThat(up.err()).hasLineCount(1).startsWith("muster: ");
            return up.err();
        }
    }
}
