package io.muster.agent.broker;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerAddressTest {
    @ParameterizedTest
    @CsvSource({"muster.example.com, muster.example.com, 2710", "10.0.0.1:271, 10.0.0.1, 271", "[::1]:65535, ::1, 65535"
    })
    void readsHostAndPort(String text, String host, int port) {
        assertThat(ServerAddress.parse(text)).contains(new ServerAddress(host, port));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "host:", "host:0", "host:65536", "::1", "https://host", "two words"})
    void refusesAllElse(String text) {
        assertThat(ServerAddress.parse(text)).isEmpty();
    }
}
