package io.muster.gateway.pttls;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the input that all connections hold. Once the budget is spent, those in the middle of a large message wait,
 * but for one: if all waited, no message would ever be finished and freed.
 */
final class BufferBudget {
    /** What any connection may hold, so that logins and pushes go on beside large inventories. */
    static final int ALLOWANCE = 16 << 10;

    private final long limit;
    private final Set<Share> waiting = new LinkedHashSet<>();
    private long total;
    private @Nullable Share favoured;

    BufferBudget(long limit) {
        this.limit = limit;
    }

    synchronized long total() {
        return total;
    }

    /** One connection's part. {@code wake} must not block: it says that a refused share should ask again. */
    Share share(Runnable wake) {
        return new Share(wake);
    }

    private synchronized boolean hold(Share share, long bytes) {
        total += bytes - share.held;
        share.held = bytes;
        waiting.remove(share);
        boolean small = bytes <= ALLOWANCE;
        if (total <= limit) {
            favoured = null;
            List.copyOf(waiting).forEach(this::wake);
            return true;
        }
        if (small && favoured == share) {
            favoured = waiting.stream().findFirst().orElse(null);
            if (favoured != null) {
                wake(favoured);
            }
        } else if (!small && favoured == null) {
            favoured = share;
        }
        if (small || favoured == share) {
            return true;
        }
        waiting.add(share);
        return false;
    }

    private void wake(Share share) {
        waiting.remove(share);
        share.wake.run();
    }

    final class Share {
        private final Runnable wake;
        private long held;

        private Share(Runnable wake) {
            this.wake = wake;
        }

        /** Says how much the connection holds now, and returns whether it may read more. */
        boolean hold(long bytes) {
            return BufferBudget.this.hold(this, bytes);
        }
    }
}
