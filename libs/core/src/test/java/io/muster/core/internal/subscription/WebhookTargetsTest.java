package io.muster.core.internal.subscription;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WebhookTargetsTest {
    private final WebhookTargets targets = WebhookTargets.of(
            List.of("https://cmdb.example/hooks", " https://*.Siem.example:8443", "http://127.0.0.1:*"));

    @ParameterizedTest
    @ValueSource(
            strings = {
                "https://cmdb.example/hooks",
                "HTTPS://CMDB.example:443/hooks/muster?team=a",
                "https://eu.siem.example:8443",
                "http://127.0.0.1:9000/anything"
            })
    void allowsWhatAnEntryCovers(String url) {
        assertThat(targets.check(url)).hasToString(url);
    }

    @ParameterizedTest
    @CsvSource({
        "http://cmdb.example/hooks, allow-list",
        "https://cmdb.example:444/hooks, allow-list",
        "https://cmdb.example/hooks-admin, allow-list",
        "https://cmdb.example.other.example/hooks, allow-list",
        "https://siem.example:8443/, allow-list",
        "https://notsiem.example:8443/, allow-list",
        "https://other.example/?https://cmdb.example/hooks, allow-list",
        "https://cmdb.example@other.example/hooks, user name",
        "https://cmdb.example/hooks/../admin, in its path",
        "https://cmdb.example/hooks/%2e%2E%2fadmin, in its path",
        "https://cmdb.example/hooks/..;/admin, in its path",
        "http://127.0.0.1:70000/, valid host and port",
        "ftp://cmdb.example/hooks, http or https",
        "cmdb.example/hooks, http or https",
        "https://cmdb.example/a b, not a URL"
    })
    void refusesAllElseAndNamesTheField(String url, String cause) {
        assertThatThrownBy(() -> targets.check(url))
                .hasMessageStartingWith("webhook.url: ")
                .hasMessageContaining(cause);
    }

    @Test
    void anEmptyListAllowsNothing() {
        assertThatThrownBy(() -> WebhookTargets.of(List.of()).check("https://cmdb.example/hooks"))
                .hasMessageContaining("muster.webhooks.allow");
    }

    @Test
    void aMistakenEntryIsNamed() {
        assertThatThrownBy(() -> WebhookTargets.of(List.of("cmdb.example")))
                .hasMessageStartingWith("muster.webhooks.allow: \"cmdb.example\" is not of the form");
    }
}
