package io.muster.subscription.webhook;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;

/**
 * The messages that one webhook has read and not yet delivered. Each endpoint's go one at a time and in order. A few
 * endpoints go side by side, and one that is waiting to retry keeps its place, which bounds the load on a receiver that
 * is down.
 */
final class Backlog {
    static final int MAX_CONCURRENT = 8;
    static final int MAX_MESSAGES = 500;

    private static final int MAX_BYTES = 256 * 1024;
    private static final Duration FIRST_DELAY = Duration.ofMillis(500);
    private static final Duration LONGEST_DELAY = Duration.ofMinutes(1);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

    private final DoubleSupplier jitter;
    private final Set<Message> inOrder = new LinkedHashSet<>();
    private final Map<String, EndpointQueue> queues = new HashMap<>();
    private final List<EndpointQueue> active = new ArrayList<>();
    private final Deque<EndpointQueue> waiting = new ArrayDeque<>();
    private long bytes;

    /** The jitter yields values from 0 to 1. */
    Backlog(DoubleSupplier jitter) {
        this.jitter = jitter;
    }

    void add(Message message) {
        inOrder.add(message);
        bytes += message.body().length();
        EndpointQueue queue = queues.computeIfAbsent(message.endpoint(), endpoint -> new EndpointQueue());
        if (queue.messages.isEmpty()) {
            waiting.add(queue);
        }
        queue.messages.add(message);
    }

    /** The messages to send now. Each must come back through {@link #delivered} or {@link #failed}. */
    List<Message> take(Instant now) {
        while (active.size() < MAX_CONCURRENT && !waiting.isEmpty()) {
            active.add(waiting.remove());
        }
        List<Message> due = new ArrayList<>();
        for (EndpointQueue queue : active) {
            if (!queue.inFlight && !now.isBefore(queue.notBefore)) {
                queue.inFlight = true;
                due.add(queue.messages.element());
            }
        }
        return due;
    }

    void delivered(Message message) {
        EndpointQueue queue = settle(message);
        queue.failures = 0;
        queue.messages.remove();
        inOrder.remove(message);
        bytes -= message.body().length();
        active.remove(queue);
        if (queue.messages.isEmpty()) {
            queues.remove(message.endpoint());
        } else {
            waiting.add(queue);
        }
    }

    void failed(Message message, Instant now, Duration retryAfter) {
        EndpointQueue queue = settle(message);
        long backoff = Math.min(FIRST_DELAY.toMillis() << Math.min(queue.failures++, 16), LONGEST_DELAY.toMillis());
        long asked = Math.min(retryAfter.toSeconds(), LONGEST_RETRY_AFTER.toSeconds()) * 1000;
        queue.notBefore = now.plusMillis(Math.max(asked, (long) (backoff * (1 - jitter.getAsDouble() / 4))));
    }

    /** The earliest message on the topic that is not delivered: a restart must begin here. */
    Optional<Message> oldest() {
        return inOrder.stream().findFirst();
    }

    int size() {
        return inOrder.size();
    }

    boolean isFull() {
        return inOrder.size() >= MAX_MESSAGES || bytes >= MAX_BYTES;
    }

    boolean isHalfEmpty() {
        return inOrder.size() <= MAX_MESSAGES / 2 && bytes <= MAX_BYTES / 2;
    }

    boolean isFailing() {
        return active.stream().anyMatch(queue -> queue.failures > 0);
    }

    private EndpointQueue settle(Message message) {
        EndpointQueue queue = Objects.requireNonNull(queues.get(message.endpoint()));
        queue.inFlight = false;
        return queue;
    }

    private static final class EndpointQueue {
        final Deque<Message> messages = new ArrayDeque<>();
        Instant notBefore = Instant.MIN;
        boolean inFlight;
        int failures;
    }
}
