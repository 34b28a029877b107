package io.muster.gateway.pttls;

import io.muster.runtime.internal.kafka.Follower;
import io.muster.schemas.internal.Credential;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Checks logins against the credentials, and counts those that fail. */
@SuppressWarnings("FutureReturnValueIgnored") // Callbacks complete the waiting logins.
final class Logins {
    private static final long CATCH_UP_MILLIS = 2_000;

    private final Function<String, Optional<Credential>> credentials;
    private final Follower topic;
    private final RateLimiter<Attempt> failuresByName;
    private final RateLimiter<String> failuresByAddress;
    private boolean catchingUp;
    private @Nullable CompletableFuture<Boolean> nextCatchUp;

    Logins(
            Function<String, Optional<Credential>> credentials,
            Follower topic,
            PtTlsSettings settings,
            LongSupplier nanoTime) {
        this.credentials = credentials;
        this.topic = topic;
        failuresByName = RateLimiter.perMinute(settings.maxFailedLogins(), nanoTime);
        failuresByAddress = RateLimiter.perMinute(settings.maxFailedLoginsPerAddress(), nanoTime);
    }

    /** Why a claim is refused, or empty when it is good. The future does not fail. */
    CompletableFuture<Optional<DisconnectCause>> check(String address, Identity claim) {
        // The address is part of the key, or anyone could lock any endpoint out.
        Attempt attempt = new Attempt(address, claim.endpoint());
        if (failuresByName.isEmpty(attempt)) {
            failed(address);
            return CompletableFuture.completedFuture(Optional.of(DisconnectCause.TOO_MANY_FAILED_LOGINS));
        }
        return caughtUp().thenApply(current -> {
            if (stands(claim)) {
                return Optional.empty();
            }
            if (!failuresByName.isEmpty(attempt)) {
                failuresByName.take(attempt);
            }
            failed(address);
            return Optional.of(DisconnectCause.LOGIN_REFUSED);
        });
    }

    /** Counts a login that failed. */
    void failed(String address) {
        if (!failuresByAddress.isEmpty(address)) {
            failuresByAddress.take(address);
        }
    }

    boolean stands(Identity identity) {
        return identity.standsUnder(credentials.apply(identity.endpoint()));
    }

    boolean shutsOut(String address) {
        return failuresByAddress.isEmpty(address);
    }

    void sweep() {
        failuresByName.sweep();
        failuresByAddress.sweep();
    }

    /**
     * Completes when every enrollment and revocation made before the call has been read, or with false when the broker
     * is slow to say. Logins that arrive during one round trip share the next.
     */
    private synchronized CompletableFuture<Boolean> caughtUp() {
        CompletableFuture<Boolean> next = nextCatchUp == null ? new CompletableFuture<>() : nextCatchUp;
        nextCatchUp = next;
        if (!catchingUp) {
            catchUp();
        }
        return next;
    }

    private synchronized void catchUp() {
        CompletableFuture<Boolean> waiting = nextCatchUp;
        nextCatchUp = null;
        catchingUp = waiting != null;
        if (waiting != null) {
            topic.catchUp()
                    .handle((done, failure) -> failure == null)
                    .completeOnTimeout(false, CATCH_UP_MILLIS, TimeUnit.MILLISECONDS)
                    .thenAccept(current -> {
                        waiting.complete(current);
                        catchUp();
                    });
        }
    }

    private record Attempt(String address, String name) {}
}
