package io.muster.e2e.health;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.e2e.health.Statements.OK;
import static io.muster.e2e.health.Statements.answer;
import static io.muster.testing.RadClient.SIGNED;
import static io.muster.testing.RadClient.soh;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.testing.FreeRadius;
import io.muster.testing.Outside;
import io.muster.testing.RadClient.Exchange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's FreeRADIUS site, word for word, between radclient and Muster. */
class FreeRadiusIT {
    private static final String SURROUNDINGS = """
            modules {
                pap {
                }
                chap {
                }
                mschap {
                }
                always reject {
                    rcode = reject
                }
                files {
                    filename = ${confdir}/users
                }
            }
            muster {
                address = 127.0.0.1
                port = %d
                secret = "%s"
                listen_address = 127.0.0.1
                listen_port = %d
            }
            """;

    private static FreeRadius server;

    private final String machine = Scratch.name("pc");

    @BeforeAll
    static void startFreeRadius() throws IOException, InterruptedException {
        Muster muster = Muster.shared();
        String manual = Files.readString(Outside.project().resolve("docs/radius.md"));
        int start = manual.indexOf("home_server muster {");
        String site = manual.substring(start, manual.indexOf("```", start));
        Path directory = Scratch.directory("freeradius");
        Files.writeString(
                directory.resolve("users"), "bob Cleartext-Password := \"right\"\n\tSession-Timeout := 600\n");
        server = new FreeRadius(
                directory, port -> SURROUNDINGS.formatted(muster.radiusPort(), muster.radiusSecret(), port) + site);
    }

    @AfterAll
    static void stopFreeRadius() {
        if (server != null) {
            server.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"User-Password", "CHAP-Password", "MS-CHAP-Password"})
    void admitsAKnownUserOnAHealthyMachine(String method) {
        Exchange exchange = ask("bob", method + " = \"right\"", Statements.healthy(machine));

        assertThat(exchange.code()).isEqualTo("Access-Accept");
        assertThat(exchange.values("MS-Quarantine-State")).containsExactly("Full-Access");
        assertThat(exchange.values("Session-Timeout")).containsExactly("600");
        assertThat(exchange.values("Filter-Id")).isEmpty();
        assertThat(exchange.values("MS-CHAP-MPPE-Keys")).hasSize(method.startsWith("MS") ? 1 : 0);
        assertThat(exchange.sohr()).endsWith(answer(OK, OK));
    }

    @Test
    void quarantinesAKnownUserOnAnUnhealthyMachineWhoseStatementTakesTwoAttributes() {
        String statement = Statements.firewallOff(machine + "x".repeat(150));

        eventually(() -> {
            Exchange exchange = ask("bob", "User-Password = \"right\"", statement);

            assertThat(exchange.values("MS-Quarantine-State")).containsExactly("Quarantine");
            assertThat(exchange.values("Filter-Id")).containsExactly("quarantine");
            assertThat(exchange.sohr()).endsWith(answer("c0ff0001", OK));
        });
    }

    @ParameterizedTest
    @CsvSource({
        "bob, User-Password = wrong",
        "bob, CHAP-Password = wrong",
        "bob, MS-CHAP-Password = wrong",
        "eve, User-Password = right",
        "eve, MS-CHAP-Password = right",
        "bob, MS-CHAP-Challenge = 0x0102030405060708",
        "bob, NAS-Port = 1"
    })
    void rejectsAnyoneElseWithoutAskingMuster(String user, String credential) {
        assertThat(ask(user, credential, Statements.healthy(machine)).code()).isEqualTo("Access-Reject");
        assertThat(Statements.verdicts("soh:" + machine)).isEmpty();
    }

    @Test
    void givesAKnownUserNothingWhenMusterRejects() {
        Exchange exchange = ask("bob", "MS-CHAP-Password = right", "00070009");

        assertThat(exchange.code()).isEqualTo("Access-Reject");
        assertThat(exchange.values("MS-CHAP-MPPE-Keys")).isEmpty();
    }

    private static Exchange ask(String user, String credential, String statement) {
        return server.client().ask(SIGNED, "User-Name = " + user, credential, soh(statement));
    }
}
