package io.muster.agent.events;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.muster.agent.host.StateDirectory;
import io.muster.agent.source.Source;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoftwareTrackerTest {
    private static final String STATUS = "var/lib/dpkg/status";
    private static final String TAG = "<SoftwareIdentity name='%s' tagId='t'>"
            + "<Entity name='Example' regid='example.com' role='tagCreator'/></SoftwareIdentity>";

    private final List<String> notices = new ArrayList<>();
    private ScratchSystem system;
    private StateDirectory state;

    @BeforeEach
    void createSystem(@TempDir Path directory) throws IOException {
        system = new ScratchSystem(directory).install("bash", "5.2").install("curl", "7.88");
        state = StateDirectory.open(system.beside("state"));
    }

    @AfterEach
    void releaseState() throws IOException {
        state.close();
    }

    @Test
    void whatIsThereAtFirstIsABaselineAndNoEvent() throws IOException {
        EventLog log = runOnce();

        assertThat(log.lastEid()).isZero();
        assertThat(log.records()).extracting(InstalledRecord::recordId).containsExactly(1L, 2L);
    }

    @Test
    void downtimeGivesTheNetChangeInTheSameEpochAtTheTimeOfTheDatabase() throws IOException {
        long epoch = runOnce().epoch();
        system.install("telnetd", "1").remove("telnetd").install("curl", "7.89").install("curl", "8.0");
        Instant then = Instant.parse("2024-03-01T10:00:00Z");
        Files.setLastModifiedTime(system.root().resolve(STATUS), FileTime.from(then));

        EventLog log = runOnce();

        assertThat(log.epoch()).isEqualTo(epoch);
        assertThat(events(log))
                .containsExactly(
                        "1 DELETION #2 muster__deb_curl_7.88_amd64", "2 CREATION #3 muster__deb_curl_8.0_amd64");
        assertThat(log.eventsAfter(0)).extracting(Change::time).containsOnly(then);
    }

    @Test
    void eventsAndDeletedRecordsSurviveARestartUnchanged() throws IOException {
        runOnce();
        system.remove("curl");
        List<Change> before = runOnce().eventsAfter(0);
        system.install("zsh", "5.9");

        EventLog log = runOnce();

        assertThat(log.eventsAfter(0)).startsWith(before.get(0));
        assertThat(before.get(0).installed().evidence().record().toUtf8()).contains("name=\"curl\"");
        assertThat(events(log)).endsWith("2 CREATION #3 muster__deb_zsh_5.9_amd64");
    }

    @Test
    void watchingLogsCreationAlterationAndDeletionOfAllSourcesInOneSequence() throws IOException {
        try (SoftwareTracker tracker = open()) {
            tracker.watch(() -> {});

            Path tag = system.write("usr/lib/swidtag/example/a.swidtag", TAG.formatted("one"));
            awaitEid(tracker, 1);
            system.remove("bash");
            awaitEid(tracker, 2);
            Files.writeString(tag, TAG.formatted("two"));
            awaitEid(tracker, 3);
            Files.move(system.root().resolve("usr"), system.beside("usr"));
            awaitEid(tracker, 4);

            assertThat(events(logOf(tracker.softwareState())))
                    .containsExactly(
                            "1 CREATION #3 example.com__t",
                            "2 DELETION #1 muster__deb_bash_5.2_amd64",
                            "3 ALTERATION #3 example.com__t",
                            "4 DELETION #3 example.com__t");
        }
    }

    @Test
    void aDamagedLogStartsANewEpochWithNoEvents() throws IOException {
        runOnce();
        system.remove("curl");
        long epoch = runOnce().epoch();
        byte[] stored = Files.readAllBytes(logFile());
        stored[stored.length - 1] ^= 1;
        Files.write(logFile(), stored);

        EventLog log = runOnce();

        assertThat(log.epoch()).isNotEqualTo(epoch);
        assertThat(log.lastEid()).isZero();
        assertThat(log.records()).hasSize(1);
        assertThat(notices).singleElement().asString().startsWith("Starting a new epoch: the event log is damaged");
    }

    @Test
    void aCrashInTheMiddleOfAnAppendKeepsTheEpochAndFindsTheChangeAgain() throws IOException {
        long epoch = runOnce().epoch();
        byte[] committed = Files.readAllBytes(logFile());
        system.remove("curl");
        runOnce();
        byte[] torn = Arrays.copyOf(Files.readAllBytes(logFile()), committed.length + 50);
        System.arraycopy(committed, 0, torn, 0, committed.length);
        Files.write(logFile(), torn);

        assertThat(events(runOnce())).containsExactly("1 DELETION #2 muster__deb_curl_7.88_amd64");
        assertThat(runOnce().epoch()).isEqualTo(epoch);
    }

    @Test
    void aLogThatIsLostWhileRunningStartsANewEpoch() throws IOException {
        try (SoftwareTracker tracker = open()) {
            long epoch = logOf(tracker.refresh()).epoch();
            Files.delete(logFile());
            system.remove("curl");

            assertThat(logOf(tracker.refresh()).epoch()).isNotEqualTo(epoch);
        }
    }

    @Test
    void aCloneWithItsOwnMachineIdStartsItsOwnEpoch() throws IOException {
        long epoch = runOnce().epoch();
        system.write("etc/machine-id", "0123456789abcdef0123456789abcdef\n");

        assertThat(runOnce().epoch()).isNotEqualTo(epoch);
        assertThat(notices).containsExactly("Starting a new epoch: the event log was written on another machine.");
    }

    @Test
    void aPackageDatabaseThatIsGoneIsADiscontinuity() throws IOException {
        system.write("lib/apk/db/installed", "P:musl\nV:1.2\n");
        long epoch = runOnce().epoch();
        Files.delete(system.root().resolve("lib/apk/db/installed"));

        assertThat(runOnce().epoch()).isNotEqualTo(epoch);
    }

    @Test
    void aFullLogStartsANewEpoch() throws IOException {
        long epoch = runOnce().epoch();
        system.write(
                "lib/apk/db/installed",
                IntStream.rangeClosed(0, SoftwareTracker.MAX_EVENTS)
                        .mapToObj(i -> "P:p" + i + "\nV:1\n\n")
                        .collect(Collectors.joining()));

        EventLog log = runOnce();

        assertThat(log.epoch()).isNotEqualTo(epoch);
        assertThat(log.records()).hasSize(SoftwareTracker.MAX_EVENTS + 3);
    }

    @Test
    void oneUnreadableSourceWithholdsAllUntilItIsMendedAndNothingIsLoggedAsDeleted() throws IOException {
        system.write("lib/apk/db/installed", "P:musl\nV:1.2\n");
        try (SoftwareTracker tracker = open()) {
            EventLog before = logOf(tracker.refresh());

            system.write(STATUS, "garbage");
            assertThat(tracker.refresh()).isInstanceOf(SoftwareState.Unavailable.class);

            system.install("bash", "5.2");
            assertThat(logOf(tracker.refresh())).isSameAs(before);
        }
    }

    @Test
    void aSystemWithNoSourceHasNoInventoryRatherThanAnEmptyOne() throws IOException {
        system.write("etc/os-release", "ID=appliance\n");
        Files.delete(system.root().resolve(STATUS));

        try (SoftwareTracker tracker = open()) {
            assertThat(tracker.refresh())
                    .isEqualTo(new SoftwareState.Unavailable(
                            "there is no dpkg, rpm or apk database and no tag directory under " + system.root()));
        }
    }

    private SoftwareTracker open() throws IOException {
        return SoftwareTracker.open(system.root(), Source.under(system.root(), List.of()), state, notices::add);
    }

    private EventLog runOnce() throws IOException {
        try (SoftwareTracker tracker = open()) {
            return logOf(tracker.refresh());
        }
    }

    private Path logFile() {
        return system.beside("state/events.log");
    }

    private static void awaitEid(SoftwareTracker tracker, long eid) {
        await().atMost(10, SECONDS)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> logOf(tracker.softwareState()).lastEid() >= eid);
    }

    private static EventLog logOf(SoftwareState softwareState) {
        assertThat(softwareState).isInstanceOf(SoftwareState.Known.class);
        return ((SoftwareState.Known) softwareState).log();
    }

    private static List<String> events(EventLog log) {
        return log.eventsAfter(0).stream()
                .map(change -> change.eid() + " " + change.action() + " #"
                        + change.installed().recordId() + " "
                        + change.installed().evidence().softwareId())
                .toList();
    }
}
