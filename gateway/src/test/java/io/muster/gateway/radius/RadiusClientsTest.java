package io.muster.gateway.radius;

import static io.muster.gateway.radius.FixedSettings.at;
import static io.muster.gateway.radius.FixedSettings.localhostAnd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RadiusClientsTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, campus",
        "192.0.2.127, campus",
        "192.0.2.128, none",
        "192.0.2.10, vpn",
        "2001:db8:1:ffff::1, campus",
        "2001:db8:2::1, none",
        "c000:201::, none",
        "127.0.0.1, localhost",
        "0:0:0:0:0:0:0:1, localhost",
        "127.0.0.2, none"
    })
    void findsTheNarrowestRange(String source, String name) {
        RadiusClients clients =
                localhostAnd(Map.of("campus", at("192.0.2.5/25", " 2001:db8:1::/48"), "vpn", at("192.0.2.10")));

        assertThat(clients.at(source).map(RadiusClient::name).orElse("none")).isEqualTo(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nas.example", "192.0.2.0/33", "192.0.2.0/", "192.0.2.0/255.255.255.0", "192.0.2"})
    void namesTheSettingThatIsNoAddress(String address) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> localhostAnd(Map.of("a", at(address))))
                .withMessageStartingWith("muster.radius.clients.a.addresses: \"" + address + "\"");
    }

    @Test
    void refusesTwoClientsAtOneAddress() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> localhostAnd(Map.of("a", at("192.0.2.0/24"), "b", at("192.0.2.9/24"))))
                .withMessageContaining("already belongs to the client");
    }
}
