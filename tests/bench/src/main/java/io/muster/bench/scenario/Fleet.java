package io.muster.bench.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.bench.load.Catalog;
import io.muster.bench.load.Endpoint;
import io.muster.bench.load.Load;
import io.muster.bench.load.Timing;
import io.muster.bench.site.Site;
import io.muster.protocol.tag.PackageTag;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Enrolled endpoints of one size, which pass the benchmark's rules. */
final class Fleet implements AutoCloseable {
    static final int USUAL_RULES = 50;

    private static final Duration UNBOUNDED = Duration.ofHours(1);

    private final Site site;
    private final List<Endpoint> endpoints;
    private final AtomicLong pushes = new AtomicLong();

    Fleet(Site site, String prefix, int size, Catalog catalog) throws InterruptedException {
        this.site = site;
        Endpoint[] enrolled = new Endpoint[size];
        Load.Work enroll =
                i -> Load.blocking(() -> enrolled[i] = new Endpoint(site, prefix + "-" + i, catalog.machine(i)));
        Load.closed(16, UNBOUNDED, size, enroll).checked();
        endpoints = List.of(enrolled);
    }

    /** Rules that every endpoint passes, by turns forbidding and requiring. They need no tags. */
    static List<Object> rules(int count) {
        return new ArrayList<>(IntStream.range(0, count)
                .mapToObj(i -> i % 2 == 0 ? rule("forbid", "unwanted" + i) : rule("require", Catalog.name(i % 1000)))
                .toList());
    }

    static Object rule(String kind, String name) {
        return Map.of(kind, Map.of("softwareId", "*_" + name + "_*"));
    }

    static void setRules(Site site, int count) throws IOException, InterruptedException {
        site.api().send("PUT", "/policy", Map.of("software", rules(count)));
        while (site.api().get("/policy/status").path("awaitingVerdict").asInt() > 0) {
            Thread.sleep(200);
        }
    }

    int size() {
        return endpoints.size();
    }

    Endpoint get(int number) {
        return endpoints.get(number % endpoints.size());
    }

    /** Those from this one on give their inventories as identifiers alone. */
    void withholdTags(int from) {
        endpoints.subList(from, size()).forEach(endpoint -> endpoint.machine().withholdTags());
    }

    /** Has each endpoint of a range connect and be assessed. */
    Timing visit(int from, int to, int atOnce, boolean stay) throws InterruptedException {
        int port = site.doors().get(0).ptTls();
        return Load.closed(
                atOnce,
                UNBOUNDED,
                (long) to - from,
                i -> Load.blocking(() -> {
                    Endpoint endpoint = get(from + i).connect(port);
                    endpoint.pass().get();
                    if (!stay) {
                        endpoint.close();
                    }
                    return endpoint;
                }));
    }

    /** The next connected endpoint installs some packages, or removes those of its last turn. */
    CompletableFuture<Void> push(int changes) {
        long number = pushes.getAndIncrement();
        Endpoint endpoint = get((int) (number % size()));
        long turn = number / size();
        List<PackageTag> tags = IntStream.range(0, changes)
                .mapToObj(i -> Catalog.tag("tool" + (number % size() + i) % 100 + "-" + turn / 2, "1.0-1"))
                .toList();
        if (turn % 2 == 0) {
            endpoint.machine().install(tags);
        } else {
            endpoint.machine().remove(tags.stream().map(PackageTag::name).toList());
        }
        return endpoint.pass();
    }

    /** The next pushes install, whatever came before, so they may have another size. */
    void startOver() {
        long round = 2L * size();
        pushes.updateAndGet(number -> (number + round - 1) / round * round);
    }

    /** Holds some of the stored inventories against their endpoints. */
    void checkStored() throws IOException, InterruptedException {
        for (int number = 0; number < size(); number += Math.max(1, size() / 10)) {
            Endpoint endpoint = get(number);
            List<JsonNode> stored = site.api().items("/endpoints/" + endpoint.name() + "/software");
            if (!stored.stream()
                    .map(item -> item.path("softwareId").asText())
                    .sorted()
                    .toList()
                    .equals(endpoint.machine().installed().stream()
                            .map(PackageTag::softwareId)
                            .sorted()
                            .toList())) {
                throw new IllegalStateException("The stored inventory of " + endpoint.name() + " is not its own");
            }
        }
    }

    @Override
    public void close() {
        endpoints.forEach(Endpoint::close);
    }
}
