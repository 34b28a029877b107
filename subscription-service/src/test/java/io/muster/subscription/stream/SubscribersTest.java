package io.muster.subscription.stream;

import static io.muster.subscription.stream.Samples.subscription;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.ChangeEvent;
import io.muster.schemas.Topics;
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;

class SubscribersTest extends TopologyFixture {
    @Test
    void subscribersThatOverlapEachGetTheirOwnCopy() {
        task.send(subscription("all"));
        task.send(subscription("web").setEndpoints(List.of("web-*")));
        task.send(subscription("ssl").setSoftware(List.of("*ssl")));
        task.send(subscription("siem").setTypes(List.of("muster.verdict.changed")));
        for (String endpoint : List.of("web-1", "db-1")) {
            task.send(samples.snapshot(endpoint));
            task.send(samples.events(endpoint, 1, "+openssl=3", "+vim=9"));
        }
        task.send(samples.verdict("db-1", "swima"));

        assertThat(task.heardBy("all")).hasSize(7).isEqualTo(task.changes());
        assertThat(task.heardBy("web")).containsExactly("web-1 baseline 0", "web-1 +openssl=3", "web-1 +vim=9");
        assertThat(task.heardBy("ssl")).containsExactly("web-1 +openssl=3", "db-1 +openssl=3");
        assertThat(task.heardBy("siem")).containsExactly("db-1 swima compliant []");
    }

    @Test
    void aJsonSubscriberGetsTheSameEventAsACloudEvent() {
        task.send(subscription("json").setFormat(EventFormat.JSON));
        task.send(samples.snapshot("a", "vim=9"));

        ChangeEvent event = task.values(Topics.CHANGES).get(0);
        TestRecord<String, byte[]> copy =
                task.records(Topics.subscriber("json")).get(0);
        assertThat(copy.key()).isEqualTo("a");
        assertThat(copy.headers().lastHeader("content-type").value())
                .asString(UTF_8)
                .startsWith("application/cloudevents+json");
        assertThat(copy.value())
                .asString(UTF_8)
                .contains("\"id\":\"" + event.getId() + "\"", "\"type\":\"muster.inventory.baseline\"");
    }

    @Test
    void fromNowLeavesOutABacklogThatTheTaskHasYetToRead() {
        task.send(subscription("late").setReportsFrom(2).setVerdictsFrom(1));
        task.send(samples.snapshot("a"));
        task.send(samples.events("a", 1, "+old=1"));
        task.send(samples.verdict("a", "swima"));
        task.send(samples.events("a", 2, "+new=1"));
        task.send(samples.verdict("a", "swima", "x"));

        assertThat(task.heardBy("late")).containsExactly("a +new=1", "a swima noncompliant [x]");
    }

    @Test
    void theCurrentStateAndTheChangesMeetWithoutGapOrRepeat() {
        task.send(samples.snapshot("a", "curl=1"));
        task.send(samples.snapshot("b", "vim=1"));
        task.send(samples.verdict("b", "swima", "x"));
        task.send(samples.snapshot("gone", "vim=1"));
        task.send(samples.forget("gone"));
        task.changes();

        task.send(subscription("cmdb").setWithState(true));
        task.send(samples.events("b", 1, "-vim=1"));
        task.send(samples.snapshot("c", "git=1"));
        task.nextTurn();
        task.send(subscription("cmdb").setWithState(true));
        task.send(samples.events("a", 1, "+zsh=1"));
        task.nextTurn();

        assertThat(task.heardBy("cmdb"))
                .containsExactly(
                        "b has +vim=1",
                        "b has swima noncompliant [x]",
                        "b -vim=1",
                        "c baseline 1",
                        "a has +curl=1",
                        "a +zsh=1");
        assertThat(task.changes()).containsExactly("b -vim=1", "c baseline 1", "a +zsh=1");
    }

    @Test
    void aStateTooLargeForOneTurnIsSpreadOverSeveralAndStaysInOrder() {
        int size = FanOut.RECORDS_PER_TURN * 2 / 3;
        task.send(samples.snapshot("a", Samples.packages(size, "p%d=1")));
        task.send(samples.snapshot("b", "vim=1"));
        task.send(subscription("cmdb").setWithState(true));
        task.nextTurn();
        task.send(samples.events("a", 1, "-p0=1"));
        task.send(samples.events("b", 1, "-vim=1"));
        List<String> heard = new ArrayList<>(task.heardBy("cmdb"));
        assertThat(heard).hasSizeBetween(1, size - 1);

        task.nextTurn();
        task.nextTurn();
        heard.addAll(task.heardBy("cmdb"));

        assertThat(heard).hasSize(size + 3).doesNotHaveDuplicates().endsWith("a -p0=1", "b has +vim=1", "b -vim=1");
    }

    @Test
    void manySubscribersEachGetEveryEventInOrder() {
        // The driver flushes RocksDB for each subscription, so the limit of 1,000 takes a while: -Dsubscribers=1000.
        int subscribers = Integer.getInteger("subscribers", 100);
        int events = FanOut.RECORDS_PER_TURN / subscribers + 2;
        task.send(samples.snapshot("a"));
        IntStream.range(0, subscribers).forEach(number -> task.send(subscription("s" + number)));
        task.send(samples.events("a", 1, Samples.packages(events, "+p%d=1")));
        task.nextTurn();

        List<String> expected = List.of(Samples.packages(events, "a +p%d=1"));
        IntStream.range(0, subscribers)
                .forEach(number -> assertThat(task.heardBy("s" + number)).isEqualTo(expected));
    }

    @Test
    void aDeletedSubscriberGetsNothingMoreEvenIfItsFirstRevisionComesAgain() {
        task.send(subscription("s").setWebhookUrl("https://hooks.example.org/"));
        assertThat(task.webhooks).extracting(Subscription::getName).containsExactly("s");
        task.send(samples.snapshot("a"));
        task.send(subscription("s").setRevision(2).setDeleted(true));
        task.send(subscription("s"));
        task.send(samples.snapshot("b"));

        assertThat(task.heardBy("s")).containsExactly("a baseline 0");
        assertThat(task.webhooks).isEmpty();
    }
}
