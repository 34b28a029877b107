package io.muster.runtime.internal.kafka;

import static io.muster.schemas.internal.ServiceTopics.TOKENS;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.internal.ApiToken;
import io.muster.schemas.internal.NewerSchemaException;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

@QuarkusTest
@QuarkusTestResource(BrokerResource.class)
class CompactedTopicsTest {
    @Inject
    CompactedTopics tables;

    @Inject
    TopicProbe probe;

    @Test
    void aTableIsCurrentOnceLoadedAndAfterCatchingUp() throws Exception {
        put("kept", "old");
        put("kept", "new");
        put("deleted", "old");
        Table<ApiToken> table = tables.table(TOKENS);
        assertThat(table.get("kept").map(ApiToken::getName)).contains("new");
        assertThat(table.get("deleted")).isPresent();

        probe.write(TOKENS, 0, "deleted", null);
        table.catchUp().join();
        assertThat(table.get("deleted")).isEmpty();
    }

    @Test
    void aRecordThatCannotBeReadBecomesADeadLetterAndTheTableLoads() throws Exception {
        probe.write(TOKENS, 0, "unreadable", new byte[] {1, 2, 3});
        put("after", "readable");

        assertThat(tables.table(TOKENS).rows()).containsKey("after").doesNotContainKey("unreadable");
        assertThat(probe.deadLetters("follow-" + TOKENS, "unreadable")).isNotEmpty();
    }

    @Test
    void aListenersOutageIsRetriedFromTheRecordThatMetIt() throws Exception {
        List<String> keys = List.of("retried-1", "retried-2", "retried-3");
        for (String key : keys) {
            put(key, key);
        }
        AtomicBoolean down = new AtomicBoolean(true);
        List<String> heard = new CopyOnWriteArrayList<>();
        tables.follow(TOKENS, (key, value) -> {
            if (key.equals("retried-2") && down.getAndSet(false)) {
                throw new UnavailableException("Down for a moment");
            }
            heard.add(key);
        });

        assertThat(heard).filteredOn(keys::contains).isEqualTo(keys);
    }

    @Test
    void aValueOfANewerReleaseIsNotSkipped() throws Exception {
        put("newer", "newer");
        AtomicBoolean old = new AtomicBoolean(true);
        List<String> heard = new CopyOnWriteArrayList<>();

        tables.follow(TOKENS, (key, value) -> {
            if (key.equals("newer") && old.getAndSet(false)) {
                throw new NewerSchemaException("ApiToken", "0102030405060708");
            }
            heard.add(key);
        });

        assertThat(heard).contains("newer");
    }

    private void put(String key, String name) throws Exception {
        probe.write(TOKENS, 0, key, TOKENS.codec().encode(new ApiToken(name, "viewer", null)));
    }
}
