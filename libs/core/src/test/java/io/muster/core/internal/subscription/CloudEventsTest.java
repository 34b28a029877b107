package io.muster.core.internal.subscription;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.ChangeEvent;
import io.muster.schemas.ChangeType;
import io.muster.schemas.Finding;
import io.muster.schemas.Result;
import io.muster.schemas.SoftwareChange;
import io.muster.schemas.Transition;
import io.muster.schemas.VerdictChange;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class CloudEventsTest {
    private final ChangeEvent.Builder event =
            ChangeEvent.newBuilder().setId("e1").setEndpoint("web-1").setTime(Instant.parse("2026-01-02T03:04:05Z"));

    @Test
    void aSoftwareEventStaysOnOneLineWhateverTheEndpointSaid() {
        event.setType(ChangeType.SOFTWARE_DELETED)
                .setSoftware(SoftwareChange.newBuilder()
                        .setSoftwareId("a\n\"b")
                        .setName("curl")
                        .setVersion("1")
                        .setEid(7L)
                        .setTransition(Transition.UPGRADE)
                        .setOtherVersion("2")
                        .setOtherSoftwareId("c")
                        .build());

        assertThat(new String(CloudEvents.encode(event.build()), UTF_8)).isEqualTo("""
                {"specversion":"1.0","id":"e1","source":"/muster","type":"muster.software.deleted","subject":"web-1",\
                "time":"2026-01-02T03:04:05Z","datacontenttype":"application/json","data":{"action":"deleted",\
                "softwareId":"a\\n\\"b","name":"curl","version":"1","architecture":null,"purl":null,"locator":"",\
                "eid":7,"transition":"upgrade","otherVersion":"2","otherSoftwareId":"c"}}""");
    }

    @Test
    void aVerdictEventHoldsTheVerdictAndWhatItWasBefore() {
        Finding finding = new Finding("no-telnet", "telnetd is installed", Result.NONCOMPLIANT, true, null, "t");
        event.setType(ChangeType.VERDICT_CHANGED)
                .setInitial(true)
                .setVerdict(new VerdictChange(
                        "v1",
                        "swima",
                        Result.NONCOMPLIANT,
                        3L,
                        List.of("no-telnet"),
                        List.of(finding),
                        Result.COMPLIANT,
                        List.of()));

        assertThat(new String(CloudEvents.encode(event.build()), UTF_8)).endsWith("""
                "initial":true,"data":{"id":"v1","validator":"swima","result":"noncompliant","policyVersion":3,\
                "failedRules":["no-telnet"],"findings":[{"rule":"no-telnet","message":"telnetd is installed",\
                "result":"noncompliant","enforced":true,"remediation":null,"softwareId":"t"}],\
                "previousResult":"compliant","previousFailedRules":[]}}""");
    }
}
