package io.muster.store.control.subscriptions;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Topics;
import io.muster.schemas.internal.EventFormat;
import io.muster.schemas.internal.Subscription;
import io.muster.store.control.subscriptions.StoredSubscription.Phase;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class SubscriptionTableTest {
    private final Database database = TestDatabase.create();

    @Test
    void aSubscriptionIsReadAsItWasStored() {
        StoredSubscription stored = row("siem", "1");
        database.run(sql -> {
            assertThat(SubscriptionTable.insert(sql, stored)).isTrue();

            assertThat(SubscriptionTable.find(sql, "siem")).contains(stored);
            assertThat(SubscriptionTable.find(sql, "other")).isEmpty();
        });
    }

    @Test
    void namesThatKafkaWouldConfuseAreRefused() {
        database.run(sql -> {
            SubscriptionTable.insert(sql, row("a.b", "1"));

            assertThat(SubscriptionTable.insert(sql, row("A_b", "2"))).isFalse();
            assertThat(SubscriptionTable.count(sql)).isOne();
        });
    }

    @Test
    void anOldRevisionDoesNotSettleANewOne() {
        Subscription first = row("siem", "1").definition();
        database.run(sql -> {
            SubscriptionTable.insert(sql, row("siem", "1"));
            SubscriptionTable.revise(sql, Subscription.newBuilder(first).setDeleted(true));
            SubscriptionTable.advance(sql, first, Phase.IN_FORCE);

            Subscription second = SubscriptionTable.unsettled(sql).get(0).definition();
            assertThat(second.getRevision()).isEqualTo(2);
            assertThat(second.getDeleted()).isTrue();

            SubscriptionTable.advance(sql, second, Phase.IN_FORCE);
            assertThat(SubscriptionTable.unsettled(sql)).isEmpty();
        });
    }

    @Test
    void aLateDeletionSparesALaterSubscriptionOfTheSameName() {
        StoredSubscription first = row("siem", "1");
        database.run(sql -> {
            SubscriptionTable.insert(sql, first);
            assertThat(SubscriptionTable.delete(sql, first.definition())).isTrue();
            SubscriptionTable.insert(sql, row("siem", "2"));

            assertThat(SubscriptionTable.delete(sql, first.definition())).isFalse();
            assertThat(SubscriptionTable.names(sql)).containsExactly("siem");
        });
    }

    @Test
    void pagesFollowTheNames() {
        database.run(sql -> {
            List.of("c", "a", "d", "b").forEach(name -> SubscriptionTable.insert(sql, row(name, name)));

            assertThat(SubscriptionTable.after(sql, "a", 2))
                    .extracting(StoredSubscription::name)
                    .containsExactly("b", "c");
        });
    }

    private static StoredSubscription row(String name, String id) {
        Subscription definition = Subscription.newBuilder()
                .setId(id)
                .setRevision(1)
                .setName(name)
                .setTopic(Topics.subscriber(name).name())
                .setFormat(EventFormat.JSON)
                .build();
        return new StoredSubscription(
                definition, List.of(5L, 1L << 40), List.of(), Phase.STORED, Instant.ofEpochSecond(1000), "ann");
    }
}
