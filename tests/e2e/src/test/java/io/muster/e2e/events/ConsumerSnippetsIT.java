package io.muster.e2e.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Child;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Runs the consumers of docs/events.md as they stand there, but for the broker's port and the subscription's name. */
class ConsumerSnippetsIT {
    private final Muster muster = Muster.shared();
    private final Machine machine = new Machine(muster.broker(), Scratch.name("web"));

    @Test
    void kcatPrintsCloudEvents() throws IOException {
        Outside.program("kcat");
        try (Subscriber subscriber = Subscriber.to(machine.id(), Map.of());
                Child kcat = Child.start("sh", "-c", "exec " + snippet("^(kcat .*?)$", "cmdb", subscriber))) {
            machine.snapshot().events("+bash=5");

            kcat.awaitOutput("\"otherSoftwareId\":null}}");

            assertThat(kcat.out()
                            .lines()
                            .map(line -> Event.ofJson(line.getBytes(UTF_8)).words()))
                    .containsExactly("baseline", "+bash=5");
        }
    }

    @Test
    void theJavaConsumerPrintsAnUpgrade() throws IOException {
        try (Subscriber subscriber = Subscriber.to(machine.id(), Map.of("format", "avro"))) {
            Path source = Scratch.directory("snippet").resolve("Patching.java");
            Files.writeString(source, snippet("^```java\n(.*?)^```", "patching", subscriber));
            String arguments = snippet("^java (-cp .*?) Patching.java$", "patching", subscriber);
            machine.snapshot("openssl=1").events("-openssl=1", "+openssl=2");

            String command = "exec \"$JAVA_HOME/bin/java\" -XX:TieredStopAtLevel=1 " + arguments + " \"$0\"";
            try (Child java = Child.start("sh", "-c", command, source)) {
                java.awaitOutput("SOFTWARE_CREATED openssl 2 UPGRADE");

                assertThat(java.out().lines())
                        .containsExactly(
                                machine.id() + " SOFTWARE_DELETED openssl 1 UPGRADE",
                                machine.id() + " SOFTWARE_CREATED openssl 2 UPGRADE");
            }
        }
    }

    private String snippet(String pattern, String name, Subscriber subscriber) throws IOException {
        Matcher found = Pattern.compile(pattern, Pattern.MULTILINE | Pattern.DOTALL)
                .matcher(Files.readString(Outside.project().resolve("docs/events.md")));
        assertThat(found.find()).as("docs/events.md has %s", pattern).isTrue();
        return found.group(1)
                .replace("127.0.0.1:9092", muster.broker().address())
                .replace(name, subscriber.name());
    }
}
