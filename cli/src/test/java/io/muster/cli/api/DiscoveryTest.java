package io.muster.cli.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiscoveryTest {
    private static final long RUNNING = ProcessHandle.current().pid();
    private static final long GONE = Integer.MAX_VALUE;

    @TempDir
    Path home;

    @Test
    void theWorkingDirectorysInstanceComesBeforeTheLastOneStarted() throws IOException {
        startedLast(instance("elsewhere", RUNNING));
        assertThat(find(Map.of("HOME", home.toString())).token()).isEqualTo("token-of-elsewhere");
        instance(".muster", RUNNING);
        assertThat(find(Map.of("HOME", home.toString())).token()).isEqualTo("token-of-.muster");
    }

    @Test
    void anInstanceThatWasKilledIsNotSentItsToken() throws IOException {
        instance(".muster", GONE);
        assertThatThrownBy(() -> find(Map.of())).hasMessageStartingWith("No Muster is running here");
    }

    @Test
    void aNamedDirectoryHasNoFallback() throws IOException {
        instance(".muster", RUNNING);
        assertThatThrownBy(() -> find(Map.of("MUSTER_DATA", "other")))
                .hasMessageStartingWith("No Muster is running in other");
    }

    @Test
    void aLocalTokenIsNeverSentToAnotherServer() throws IOException {
        instance(".muster", RUNNING);
        assertThatThrownBy(() -> find(Map.of("MUSTER_URL", "https://muster.example.org")))
                .hasMessageContaining("MUSTER_TOKEN must be set");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/", "/api/v1", "/api/v1/", "\r\n"})
    void aUrlIsTakenAsPeoplePasteIt(String ending) {
        Instance instance = find(Map.of("MUSTER_URL", "https://muster.example.org" + ending, "MUSTER_TOKEN", "t\n"));
        assertThat(instance).isEqualTo(new Instance("https://muster.example.org", "t", null, null));
    }

    @Test
    void aBrokenTokenIsRefusedWithoutBeingQuoted() {
        assertThatThrownBy(() -> find(Map.of("MUSTER_URL", "https://muster.example.org", "MUSTER_TOKEN", "top secret")))
                .hasMessageContaining("holds a space")
                .hasMessageNotContaining("secret");
    }

    private Instance find(Map<String, String> environment) {
        return new Discovery(environment, home).find(null);
    }

    private Path instance(String name, long pid) throws IOException {
        Path data = Files.createDirectory(home.resolve(name));
        Files.writeString(data.resolve("instance.json"), "{\"url\": \"http://127.0.0.1:1\", \"pid\": " + pid + "}");
        Files.writeString(data.resolve("admin.token"), "token-of-" + name + "\n");
        return data;
    }

    private void startedLast(Path data) throws IOException {
        Path state = Files.createDirectories(home.resolve(".local/state/muster"));
        Files.writeString(state.resolve("last-data-dir"), data + "\n");
    }
}
