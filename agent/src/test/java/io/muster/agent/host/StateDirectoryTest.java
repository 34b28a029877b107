package io.muster.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateDirectoryTest {
    @Test
    void isPrivateAndServesOneAgentAtATime(@TempDir Path parent) throws IOException {
        Path directory = parent.resolve("state");
        try (StateDirectory state = StateDirectory.open(directory)) {
            state.replace("file", Bytes.utf8("text"));

            assertThat(mode(directory)).isEqualTo("rwx------");
            assertThat(mode(state.resolve("file"))).isEqualTo("rw-------");
            assertThatIOException()
                    .isThrownBy(() -> StateDirectory.open(directory))
                    .withMessageContaining("another muster-agent is using");
        }
    }

    @Test
    void refusesToLeaveAHoleInAFileThatWasCutShort(@TempDir Path directory) throws IOException {
        try (StateDirectory state = StateDirectory.open(directory)) {
            state.replace("file", Bytes.utf8("text"));

            assertThatIOException()
                    .isThrownBy(() -> state.writeAt("file", 5, Bytes.utf8("more")))
                    .withMessageEndingWith("has been cut short");
        }
    }

    private static String mode(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }
}
