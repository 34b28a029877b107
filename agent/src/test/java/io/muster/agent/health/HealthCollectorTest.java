package io.muster.agent.health;

import static io.muster.agent.health.ScriptedMachine.NOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.muster.protocol.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class HealthCollectorTest {
    private static final String VALIDATOR = "0002000400013780";
    private static final String FIREWALL_OFF = VALIDATOR + "0008000100" + "00040004c0ff0047";
    /** A system entry whose quarantine state is "restricted", with the f bit. */
    private static final String REMEDIATE = "0002000400013700" + "0007001200000137" + "02000bffffffffffffffff000100";

    @TempDir
    Path root;

    private final List<String> said = new CopyOnWriteArrayList<>();
    private Instant now = NOW;

    @Test
    void buildsTheEntryOfSection3252() throws IOException {
        String clamAv = "000a000e" + "43006c0061006d00410056000000" + "000b000400000003";
        try (HealthCollector collector = collector(ScriptedMachine.healthy(root), Map.of())) {
            assertThat(collector.begin().get(0).body().toHex())
                    .isEqualTo("0002000400013780"
                            + "000700080001378001000000"
                            + "000700080001378000000600"
                            + ("0008000100" + "000a00087500660077000000" + "000b000400000001")
                            + ("0008000101" + clamAv)
                            + ("0008000102" + clamAv)
                            + ("0008000103" + "000b000400000004")
                            + ("0008000104" + "000b000400ff0005")
                            + "0007000800013780100e0000"
                            + "000700050001378000"
                            + "000700080001378000000000");
        }
    }

    @Test
    void speaksAgainWhenTheStateChangesAndNotBefore() throws IOException, InterruptedException {
        ScriptedMachine machine = ScriptedMachine.healthy(root);
        Semaphore woken = new Semaphore(0);
        try (HealthCollector collector = collector(machine, Map.of())) {
            collector.watch(woken::release);
            collector.begin();
            assertThat(collector.changes()).isEmpty();

            machine.clamd(NOW.minus(Duration.ofDays(30)));

            assertThat(woken.tryAcquire(20, TimeUnit.SECONDS)).isTrue();
            assertThat(collector.changes().get(0).body().toHex())
                    .startsWith(VALIDATOR + "000700080001378002000000")
                    .contains("410056000000" + "000b000400000001");
            assertThat(collector.changes()).isEmpty();
        }
    }

    @Test
    void tellsTheUserOfEachClass() throws IOException {
        ScriptedMachine machine = ScriptedMachine.healthy(root).says("ufw status", 0, "Status: inactive\n");
        try (HealthCollector collector = collector(machine, Map.of())) {
            collector.receive(1, Bytes.fromHex(FIREWALL_OFF + "0008000103" + "0004000400000000"));

            assertThat(collector.summary())
                    .containsExactly(
                            "Firewall: not accepted (ufw: not enabled). Turn on the firewall.",
                            "Automatic updates: accepted (downloads and installs updates)");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "00, c0ff004700000000, enable-firewall",
        "01, c0ff0047c0ff0048, enable-antivirus update-signatures",
        "02, 00000000c0ff0004, update-signatures",
        "03, c0ff000100000000, enable-automatic-updates",
        "04, 00ff000800000000, check-updates",
        "04, c0ff000700000200, install-updates important",
        "01, c0ff000200000000, ''",
        "04, c0ff001000000000, ''"
    })
    void runsTheCommandThatEachCodeCallsFor(String healthClass, String codes, String expected) throws IOException {
        assertThat(remediated(VALIDATOR + "00080001" + healthClass + "00040008" + codes + REMEDIATE))
                .isEqualTo(expected);
    }

    @Test
    void runsNothingUnlessTheServerAsks() throws IOException {
        assertThat(remediated(FIREWALL_OFF)).isEmpty();
    }

    @Test
    void runsNothingByDefault() throws IOException {
        try (HealthCollector collector = collector(new ScriptedMachine(root), Map.of())) {
            collector.receive(1, Bytes.fromHex(FIREWALL_OFF + REMEDIATE));
        }

        assertThat(said).isEmpty();
    }

    @Test
    void reportsAFailedCommandAndPausesBeforeItTriesAgain() throws IOException {
        Map<Remedy, String> commands = Map.of(Remedy.ENABLE_FIREWALL, "echo not root; exit 7");
        try (HealthCollector collector = collector(new ScriptedMachine(root), commands)) {
            for (int minutes : new int[] {0, 9, 10}) {
                now = NOW.plus(Duration.ofMinutes(minutes));
                collector.receive(1, Bytes.fromHex(FIREWALL_OFF + REMEDIATE));
            }
        }

        String started = "Remediation enable-firewall has started.";
        String failed = "Remediation enable-firewall failed: the command ended with status 7: not root";
        assertThat(said).containsExactly(started, failed, started, failed);
    }

    @Test
    void actsOnNoPartOfAMalformedAnswer() throws IOException {
        assertThat(remediated(FIREWALL_OFF + REMEDIATE + "0004")).isEmpty();
        assertThat(said).singleElement().asString().contains("malformed", "offset");
    }

    @ParameterizedTest
    @CsvSource({
        "--remediate=enable-firewall=true, --remediate needs --health",
        "--health --remediate=reboot=true, enable-firewall",
        "--health --remediate=enable-firewall, ACTION=COMMAND",
        "--health --health-interval=0, at least 1"
    })
    void refusesOptionsThatCannotWork(String arguments, String complaint) {
        HealthOptions options = CommandLine.populateCommand(new HealthOptions(), arguments.split(" ", -1));

        assertThatIOException().isThrownBy(options::check).withMessageContaining(complaint);
    }

    /** The actions that ran, when every one has a command. */
    private String remediated(String answer) throws IOException {
        Path log = Files.createFile(root.resolve("log"));
        Map<Remedy, String> commands = new EnumMap<>(Remedy.class);
        for (Remedy remedy : Remedy.values()) {
            commands.put(remedy, "echo %s $MUSTER_MINIMUM_SEVERITY >> '%s'".formatted(remedy.label(), log));
        }
        try (HealthCollector collector = collector(new ScriptedMachine(root), commands)) {
            collector.receive(1, Bytes.fromHex(answer));
        }
        return String.join(" ", Files.readAllLines(log));
    }

    private HealthCollector collector(ScriptedMachine machine, Map<Remedy, String> commands) {
        return new HealthCollector(machine.examiner(), commands, () -> now, Duration.ofHours(1), said::add);
    }
}
