package io.muster.validator.swima;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.muster.core.internal.inventory.Inventory;
import io.muster.schemas.internal.InventoryCopy;
import io.muster.schemas.internal.SwimaRequest;
import io.muster.validator.swima.conversation.Judge;
import io.muster.validator.swima.conversation.Known;
import io.muster.validator.swima.conversation.Step;
import io.muster.validator.swima.conversation.Validator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Takes the steps of a run of requests, with each endpoint's inventory from the cache or else from the store. */
final class Steps {
    /** What an entry weighs apart from its records. */
    private static final int OVERHEAD = 8;

    private final Validator validator = new Validator();
    private final Copies copies;
    private final Cache<String, Known> cache;

    Steps(Copies copies, long cacheRecords) {
        this.copies = copies;
        cache = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(cacheRecords)
                .weigher((String endpoint, Known known) ->
                        OVERHEAD + known.inventory().records().size())
                .build();
    }

    /** The cache learns of the steps only once {@code publish} has returned, so it is never ahead of the topics. */
    void take(List<SwimaRequest> requests, Judge judge, Consumer<List<Step>> publish) {
        Map<String, Known> atHand = gather(requests);
        List<Step> steps = requests.stream()
                .map(request -> {
                    Step step =
                            validator.step(request, atHand.getOrDefault(request.getEndpoint(), Known.NOTHING), judge);
                    atHand.put(request.getEndpoint(), step.known());
                    return step;
                })
                .toList();
        publish.accept(steps);
        cache.putAll(atHand);
    }

    void dropCache() {
        cache.invalidateAll();
    }

    /** Asks the store for all the copies at once. */
    private Map<String, Known> gather(List<SwimaRequest> requests) {
        Map<String, Known> atHand = new HashMap<>();
        Map<String, CompletableFuture<Optional<InventoryCopy>>> fetches = new HashMap<>();
        for (SwimaRequest request : requests) {
            Known known = atHand.computeIfAbsent(request.getEndpoint(), this::cached);
            if (Validator.wantsCopy(request, known)) {
                fetches.computeIfAbsent(request.getEndpoint(), copies::fetch);
            }
        }
        fetches.forEach((endpoint, fetch) -> fetch.join()
                .map(Inventory::from)
                .ifPresent(copy -> atHand.computeIfPresent(endpoint, (key, known) -> known.withCopy(copy))));
        return atHand;
    }

    private Known cached(String endpoint) {
        Known known = cache.getIfPresent(endpoint);
        return known == null ? Known.NOTHING : known;
    }
}
