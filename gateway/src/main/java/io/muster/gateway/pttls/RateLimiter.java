package io.muster.gateway.pttls;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** A token bucket for each key, kept as the time at which it is full again. A full bucket takes no memory. */
final class RateLimiter<K> {
    private final Map<K, Long> fullAt = new ConcurrentHashMap<>();
    private final long interval;
    private final long capacity;
    private final LongSupplier nanoTime;

    /** Holds {@code burst} tokens and gains one in each interval. */
    RateLimiter(int burst, Duration interval, LongSupplier nanoTime) {
        this.interval = interval.toNanos();
        this.capacity = burst * this.interval;
        this.nanoTime = nanoTime;
    }

    static <K> RateLimiter<K> perMinute(int count, LongSupplier nanoTime) {
        return new RateLimiter<>(count, Duration.ofMinutes(1).dividedBy(count), nanoTime);
    }

    /** Takes a token, on credit if there is none, and returns how long to wait before using it. */
    Duration take(K key) {
        long now = nanoTime.getAsLong();
        long full = fullAt.merge(key, now + interval, (old, fresh) -> old - now > 0 ? old + interval : fresh);
        return Duration.ofNanos(Math.max(0, full - now - capacity));
    }

    boolean isEmpty(K key) {
        Long full = fullAt.get(key);
        return full != null && full - nanoTime.getAsLong() + interval > capacity;
    }

    /** Forgets the buckets that are full. */
    void sweep() {
        long now = nanoTime.getAsLong();
        fullAt.values().removeIf(full -> full - now <= 0);
    }

    int size() {
        return fullAt.size();
    }
}
