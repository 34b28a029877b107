package io.muster.bench.site;

import io.muster.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** How far the store and the subscription service are behind the validators, by their committed offsets. */
public final class Backlog implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofMinutes(10);
    private static final Map<String, List<String>> TOPICS_BY_GROUP = Map.of(
            "muster.store.verdicts", List.of(Topics.VERDICTS.name()),
            "muster.store.reports", List.of(Topics.REPORTS.name()),
            "muster.subscription-service", List.of(Topics.VERDICTS.name(), Topics.REPORTS.name()));

    private final Admin admin;
    private final Map<TopicPartition, OffsetSpec> ends;

    public Backlog(Site site) throws ExecutionException, InterruptedException {
        admin = Admin.create(Map.<String, Object>of("bootstrap.servers", site.kafka()));
        ends =
                admin
                        .describeTopics(List.of(Topics.VERDICTS.name(), Topics.REPORTS.name()))
                        .allTopicNames()
                        .get()
                        .values()
                        .stream()
                        .flatMap(topic -> topic.partitions().stream()
                                .map(info -> new TopicPartition(topic.name(), info.partition())))
                        .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
    }

    /** The records that the slowest group has yet to commit. */
    public long records() throws ExecutionException, InterruptedException {
        var last = admin.listOffsets(ends).all().get();
        long most = 0;
        for (Map.Entry<String, List<String>> group : TOPICS_BY_GROUP.entrySet()) {
            Map<TopicPartition, OffsetAndMetadata> committed = admin.listConsumerGroupOffsets(group.getKey())
                    .partitionsToOffsetAndMetadata()
                    .get();
            long behind = 0;
            for (var end : last.entrySet()) {
                if (group.getValue().contains(end.getKey().topic())) {
                    OffsetAndMetadata done = committed.get(end.getKey());
                    behind += Math.max(0, end.getValue().offset() - (done == null ? 0 : done.offset()));
                }
            }
            most = Math.max(most, behind);
        }
        return most;
    }

    /** Returns how long it took. */
    public Duration drain() throws ExecutionException, InterruptedException, TimeoutException {
        long began = System.nanoTime();
        for (long left = records(); left > 0; left = records()) {
            if (System.nanoTime() - began > TIMEOUT.toNanos()) {
                throw new TimeoutException(left + " records are still not consumed");
            }
            Thread.sleep(200);
        }
        return Duration.ofNanos(System.nanoTime() - began);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
