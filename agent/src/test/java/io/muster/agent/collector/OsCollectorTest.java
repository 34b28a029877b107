package io.muster.agent.collector;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.agent.broker.Outgoing;
import io.muster.agent.events.SoftwareTracker;
import io.muster.agent.host.StateDirectory;
import io.muster.agent.source.Source;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.Settings;
import io.muster.protocol.patnc.StringVersion;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OsCollectorTest {
    private static final String RELEASE = "proc/sys/kernel/osrelease";

    private ScratchSystem system;
    private StateDirectory state;
    private SoftwareTracker tracker;
    private OsCollector collector;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        system = new ScratchSystem(directory);
        state = StateDirectory.open(system.beside("state"));
        tracker = SoftwareTracker.open(system.root(), Source.under(system.root(), List.of()), state, notice -> {});
        collector = new OsCollector(system.root(), tracker, notice -> {});
    }

    @AfterEach
    void releaseState() throws IOException {
        state.close();
    }

    @Test
    void volunteersProductVersionAndAHashOfTheMachineId() {
        system.write("etc/os-release", "# a comment\r\nNAME='Ubuntu'\r\nVERSION_ID=\"22.04\"\r\n");
        system.write("etc/machine-id", "0123456789abcdef0123456789abcdef\n");

        assertThat(attributes(collector.begin()))
                .containsExactly(
                        new ProductInformation(0, 0, "Ubuntu").toAttribute(),
                        new StringVersion("22.04", "", "").toAttribute(),
                        new NumericVersion(22, 4, 0, 0, 0).toAttribute(),
                        new DeviceId("85c1dcfcc5e948cd3c47e3c2eca9b9b6").toAttribute(),
                        new Settings(Map.of()).toAttribute());
    }

    @Test
    void answersAnAttributeRequestWithWhatWasAskedForAndTheKernel() {
        system.write(RELEASE, "6.1.0-9-amd64\n");
        Attribute request = new AttributeRequest(List.of(StringVersion.TYPE)).toAttribute();

        assertThat(attributes(collector.receive(2, new PaMessage(1, List.of(request)).encode())))
                .containsExactly(new StringVersion("12", "", "").toAttribute(), kernel("0"));
    }

    @Test
    void tellsOfAnUpgradeOfTheSystemOnce() throws IOException, InterruptedException {
        CountDownLatch woken = new CountDownLatch(1);
        try (OsCollector watching = collector) {
            watching.watch(woken::countDown);
            watching.begin();

            system.write("etc/os-release", "NAME=\"Debian GNU/Linux\"\nVERSION_ID=13\n");

            assertThat(woken.await(10, SECONDS)).isTrue();
            assertThat(attributes(watching.changes())).contains(new StringVersion("13", "", "").toAttribute());
            assertThat(watching.changes()).isEmpty();
        }
    }

    @Test
    void tellsAndShowsThatARestartIsNeededOnceANewerKernelIsInstalled() {
        system.write(RELEASE, "6.1.0-9-amd64\n");
        system.install("linux-image-6.1.0-9-amd64", "6.1.27-1");
        assertThat(attributes(collector.begin())).contains(kernel("0"));
        assertThat(collector.summary()).isEmpty();

        system.install("bash", "5.2");
        tracker.refresh();
        assertThat(collector.changes()).isEmpty();

        system.install("linux-image-6.1.0-10-amd64", "6.1.38-1");
        tracker.refresh();
        assertThat(attributes(collector.changes())).contains(kernel("1"));
        assertThat(collector.summary())
                .containsExactly("Restart needed: kernel 6.1.0-9-amd64 runs, and 6.1.0-10-amd64 is installed.");
    }

    @Test
    void tellsWhenTheFlagForARestartAppears() throws IOException, InterruptedException {
        system.write(RELEASE, "6.1.0-9-amd64\n");
        system.write("run/utmp", "");
        CountDownLatch woken = new CountDownLatch(1);
        try (OsCollector watching = collector) {
            watching.watch(woken::countDown);
            watching.begin();

            system.write("run/reboot-required", "");

            assertThat(woken.await(10, SECONDS)).isTrue();
            assertThat(attributes(watching.changes())).contains(kernel("1"));
        }
    }

    private static Attribute kernel(String restartNeeded) {
        return new Settings(new TreeMap<>(
                        Map.of(Settings.KERNEL_RELEASE, "6.1.0-9-amd64", Settings.RESTART_NEEDED, restartNeeded)))
                .toAttribute();
    }

    private static List<Attribute> attributes(List<Outgoing> messages) {
        assertThat(messages).hasSize(1);
        return PaMessage.decode(messages.get(0).body()).attributes();
    }
}
