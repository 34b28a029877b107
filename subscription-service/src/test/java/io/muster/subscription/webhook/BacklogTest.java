package io.muster.subscription.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.protocol.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private static final Instant START = Instant.EPOCH;

    private final Backlog backlog = new Backlog(() -> 0);

    @Test
    void anEndpointsMessagesGoOneAtATimeAndOthersPassThem() {
        Message first = add(0, "a");
        Message second = add(1, "a");
        Message other = add(2, "b");
        assertThat(backlog.take(START)).containsExactly(first, other);

        backlog.failed(first, START, Duration.ZERO);
        backlog.delivered(other);
        assertThat(backlog.take(START)).isEmpty();
        assertThat(backlog.oldest()).contains(first);
        assertThat(backlog.isFailing()).isTrue();

        assertThat(backlog.take(START.plusSeconds(1))).containsExactly(first);
        backlog.delivered(first);
        assertThat(backlog.take(START.plusSeconds(1))).containsExactly(second);
        assertThat(backlog.isFailing()).isFalse();
    }

    @Test
    void theDelayDoublesUpToAMinute() {
        Message message = add(0, "a");
        Instant now = START;
        assertThat(backlog.take(now)).containsExactly(message);
        for (long millis : List.of(500L, 1000L, 2000L, 4000L, 8000L, 16_000L, 32_000L, 60_000L, 60_000L)) {
            backlog.failed(message, now, Duration.ZERO);
            now = now.plusMillis(millis);
            assertThat(backlog.take(now.minusMillis(1))).isEmpty();
            assertThat(backlog.take(now)).containsExactly(message);
        }
    }

    @Test
    void retryAfterIsHeededForUpToAnHour() {
        Message message = add(0, "a");
        backlog.take(START);
        backlog.failed(message, START, Duration.ofSeconds(999_999_999_999_999_999L));

        assertThat(backlog.take(START.plusSeconds(3599))).isEmpty();
        assertThat(backlog.take(START.plusSeconds(3600))).containsExactly(message);
    }

    @Test
    void aReceiverThatIsDownCostsBoundedMemoryAndRequests() {
        IntStream.range(0, Backlog.MAX_MESSAGES).forEach(number -> add(number, "e" + number));
        List<Message> tried = backlog.take(START);
        tried.forEach(message -> backlog.failed(message, START, Duration.ZERO));

        assertThat(tried).hasSize(Backlog.MAX_CONCURRENT);
        assertThat(backlog.take(START)).isEmpty();
        assertThat(backlog.isFull()).isTrue();
    }

    private Message add(long offset, String endpoint) {
        Message message = new Message(offset, "id" + offset, endpoint, START, Bytes.utf8("{}"));
        backlog.add(message);
        return message;
    }
}
