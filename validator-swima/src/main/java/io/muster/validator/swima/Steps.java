package io.muster.validator.swima;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.muster.core.internal.inventory.Inventory;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.validator.swima.conversation.CachedEndpoint;
import io.muster.validator.swima.conversation.Judge;
import io.muster.validator.swima.conversation.SoftwarePool;
import io.muster.validator.swima.conversation.Step;
import io.muster.validator.swima.conversation.Validator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Takes the steps of a run of requests, with each endpoint's inventory from the cache or else from the store. */
final class Steps {
    /** What an entry takes apart from its records. */
    private static final int OVERHEAD_BYTES = 1000;

    private final SoftwarePool pool = new SoftwarePool();
    private final Validator validator = new Validator(pool);
    private final InventorySource copies;
    private final long poolBytes;
    private final Cache<String, CachedEndpoint> cache;

    /** Half of the bytes are for the inventories, and half for the software that they share. */
    Steps(InventorySource copies, long cacheBytes) {
        this.copies = copies;
        poolBytes = cacheBytes / 2;
        cache = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(cacheBytes / 2)
                .weigher((String endpoint, CachedEndpoint known) -> (int) Math.min(
                        Integer.MAX_VALUE, OVERHEAD_BYTES + known.inventory().footprint()))
                .build();
    }

    /** The cache learns of the steps only once {@code publish} has returned, so it is never ahead of the topics. */
    void take(List<SwimaRequest> requests, Judge judge, Consumer<List<Step>> publish) {
        Map<String, CachedEndpoint> atHand = gather(requests);
        List<Step> steps = requests.stream()
                .map(request -> {
                    Step step = validator.step(
                            request, atHand.getOrDefault(request.getEndpoint(), CachedEndpoint.NOTHING), judge);
                    atHand.put(request.getEndpoint(), step.known());
                    return step;
                })
                .toList();
        publish.accept(steps);
        // Only dropping the inventories frees the software that they hold.
        if (pool.bytes() > poolBytes) {
            dropCache();
        }
        cache.putAll(atHand);
    }

    void dropCache() {
        cache.invalidateAll();
        pool.clear();
    }

    /** Asks the store for all the copies at once. */
    private Map<String, CachedEndpoint> gather(List<SwimaRequest> requests) {
        Map<String, CachedEndpoint> atHand = new HashMap<>();
        Set<String> wanted = new HashSet<>();
        for (SwimaRequest request : requests) {
            CachedEndpoint known = atHand.computeIfAbsent(request.getEndpoint(), this::cached);
            if (Validator.wantsCopy(request, known)) {
                wanted.add(request.getEndpoint());
            }
        }
        Map<String, CompletableFuture<Optional<InventoryCopy>>> fetches = new HashMap<>();
        copies.worthFetching(wanted).forEach(endpoint -> fetches.put(endpoint, copies.fetch(endpoint)));
        fetches.forEach((endpoint, fetch) -> fetch.join()
                .ifPresent(copy -> atHand.computeIfPresent(
                        endpoint,
                        (key, known) -> known.withCopy(Inventory.from(copy).sharing(pool::share), copy.getEmptyAt()))));
        return atHand;
    }

    private CachedEndpoint cached(String endpoint) {
        CachedEndpoint known = cache.getIfPresent(endpoint);
        return known == null ? CachedEndpoint.NOTHING : known;
    }
}
