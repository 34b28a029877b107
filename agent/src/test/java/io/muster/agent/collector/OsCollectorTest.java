package io.muster.agent.collector;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.agent.broker.Outgoing;
import io.muster.protocol.patnc.Attribute;
import io.muster.protocol.patnc.AttributeRequest;
import io.muster.protocol.patnc.DeviceId;
import io.muster.protocol.patnc.NumericVersion;
import io.muster.protocol.patnc.PaMessage;
import io.muster.protocol.patnc.ProductInformation;
import io.muster.protocol.patnc.StringVersion;
import io.muster.testing.ScratchSystem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OsCollectorTest {
    private ScratchSystem system;
    private OsCollector collector;

    @BeforeEach
    void start(@TempDir Path directory) {
        system = new ScratchSystem(directory);
        collector = new OsCollector(system.root(), notice -> {});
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
                        new DeviceId("85c1dcfcc5e948cd3c47e3c2eca9b9b6").toAttribute());
    }

    @Test
    void answersAnAttributeRequestWithWhatWasAskedFor() {
        Attribute request = new AttributeRequest(List.of(StringVersion.TYPE)).toAttribute();

        assertThat(attributes(collector.receive(2, new PaMessage(1, List.of(request)).encode())))
                .containsExactly(new StringVersion("12", "", "").toAttribute());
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

    private static List<Attribute> attributes(List<Outgoing> messages) {
        assertThat(messages).hasSize(1);
        return PaMessage.decode(messages.get(0).body()).attributes();
    }
}
