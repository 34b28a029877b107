package io.muster.agent.health;

import static io.muster.agent.health.ScriptedMachine.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.soh.Soh;
import io.muster.protocol.soh.SystemAttribute.PacketInfo;
import io.muster.protocol.soh.SystemEntry;
import io.muster.testing.FreeRadius;
import io.muster.testing.RadClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Has a decoder that owes nothing to ours, FreeRADIUS's rlm_soh, read what the agent writes. */
class RlmSohTest {
    /** The module reads only the first attribute, so the pieces are joined for it. */
    private static final String CONFIGURATION = """
            proxy_requests = no
            modules {
                soh {
                }
            }
            server default {
                listen {
                    type = auth
                    ipaddr = 127.0.0.1
                    port = %d
                }
                authorize {
                    if (&MS-Quarantine-SOH[1]) {
                        update request {
                            &MS-Quarantine-SOH := "0x%%{hex:&MS-Quarantine-SOH[0]}%%{hex:&MS-Quarantine-SOH[1]}"
                        }
                    }
                    soh
                    update reply {
                        &Reply-Message += &SoH-MS-Windows-Health-Status[*]
                    }
                    update control {
                        &Auth-Type := Accept
                    }
                }
            }
            """;

    private static FreeRadius server;

    @TempDir
    Path root;

    @BeforeAll
    static void startFreeRadius(@TempDir Path directory) throws IOException, InterruptedException {
        server = new FreeRadius(directory, CONFIGURATION::formatted);
    }

    @AfterAll
    static void stopFreeRadius() {
        if (server != null) {
            server.close();
        }
    }

    @Test
    void readsAHealthyMachine() {
        assertThat(decoded(ScriptedMachine.healthy(root)))
                .containsExactly(
                        "firewall ok snoozed=0 microsoft=0 up2date=0 enabled=1",
                        "antivirus ok snoozed=0 microsoft=0 up2date=1 enabled=1",
                        "antispyware ok snoozed=0 microsoft=0 up2date=1 enabled=1",
                        "auto-updates ok action=install",
                        "security-updates ok all-installed");
    }

    @Test
    void readsANeglectedMachine() {
        ScriptedMachine machine = ScriptedMachine.healthy(root)
                .says("ufw status", 0, "Status: inactive\n")
                .clamd(NOW.minus(Duration.ofDays(30)))
                .says("systemctl is-active apt-daily.timer", 3, "inactive\n")
                .says(ScriptedMachine.APT_GET, 0, ScriptedMachine.SECURITY_UPGRADE);

        assertThat(decoded(machine))
                .containsExactly(
                        "firewall ok snoozed=0 microsoft=0 up2date=0 enabled=0",
                        "antivirus ok snoozed=0 microsoft=0 up2date=0 enabled=1",
                        "antispyware ok snoozed=0 microsoft=0 up2date=0 enabled=1",
                        "auto-updates warn disabled",
                        "security-updates warn some-missing");
    }

    @Test
    void readsWhatIsAbsentOrUnknownAsErrors() {
        assertThat(decoded(new ScriptedMachine(root).says("ufw status", 1, "ERROR")))
                .containsExactly(
                        "firewall error down",
                        "antivirus error not-installed",
                        "antispyware error not-installed",
                        "auto-updates warn service-down",
                        "security-updates error comm-failure");
    }

    private static List<String> decoded(ScriptedMachine machine) {
        Soh soh = new Soh(
                null,
                SystemEntry.of(new PacketInfo(true, 1)),
                List.of(machine.examine().statement(1, NOW).encode()));
        return server.client()
                .ask(RadClient.SIGNED, RadClient.soh(soh.encodeWrapped().toHex()))
                .values("Reply-Message");
    }
}
