package io.muster.bench.drill;

import io.muster.bench.load.TopicReader;
import io.muster.bench.site.Site;
import io.muster.protocol.tag.PackageTag;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Holds what Muster stored and published against what the clients themselves recorded. */
final class Audit {
    /** A count of what was checked, and under it the counts that must be zero. */
    record Check(String subject, long count, Map<String, Long> faults) {
        boolean passed() {
            return count > 0 && faults.values().stream().allMatch(fault -> fault == 0);
        }
    }

    private Audit() {}

    static Check answers(Site site, List<Client> clients) {
        Set<Map.Entry<String, Result>> verdicts = new HashSet<>();
        new TopicReader(site.kafka(), Topics.VERDICTS.name(), record -> {
                    Verdict verdict = Topics.VERDICTS.codec().decode(record.value());
                    verdicts.add(Map.entry(key(verdict), verdict.getResult()));
                })
                .close();
        List<Client.Answer> answers =
                clients.stream().flatMap(client -> client.answers.stream()).toList();
        Map<String, Long> faults = new LinkedHashMap<>();
        faults.put(
                "unhealthy and admitted",
                answers.stream()
                        .filter(told -> told.admitted() && !told.healthy())
                        .count());
        faults.put(
                "healthy and judged noncompliant",
                answers.stream()
                        .filter(told -> !told.admitted() && told.healthy())
                        .count());
        faults.put(
                "without their verdict",
                answers.stream()
                        .map(told -> Map.entry(told.key(), told.admitted() ? Result.COMPLIANT : Result.NONCOMPLIANT))
                        .filter(told -> !verdicts.contains(told))
                        .count());
        return new Check("answered assessments", answers.size(), faults);
    }

    static Check inventories(Site site, List<LinuxClient> clients) throws IOException, InterruptedException {
        long different = 0;
        for (LinuxClient client : clients) {
            List<String> stored = site.api().items("/endpoints/" + client.endpoint.name() + "/software").stream()
                    .map(item -> item.path("softwareId").asText())
                    .sorted()
                    .toList();
            List<String> installed = client.endpoint.machine().installed().stream()
                    .map(PackageTag::softwareId)
                    .sorted()
                    .toList();
            different += stored.equals(installed) ? 0 : 1;
        }
        return new Check("stored inventories", clients.size(), Map.of("unlike their endpoint's", different));
    }

    static List<Delivery> deliveries(List<Subscriber> subscribers, List<LinuxClient> clients) {
        List<Delivery> deliveries = new ArrayList<>();
        for (Subscriber subscriber : subscribers) {
            Map<String, List<LinuxClient.Change>> wanted = clients.stream()
                    .collect(Collectors.toMap(
                            client -> client.endpoint.name(),
                            client -> client.changes.stream()
                                    .filter(change -> subscriber.wants.test(client.endpoint.name(), change))
                                    .toList()));
            deliveries.add(Delivery.of(wanted, subscriber.finish()));
        }
        return deliveries;
    }

    static Check events(List<Delivery> deliveries) {
        Map<String, Long> faults = new LinkedHashMap<>();
        faults.put("missing", sum(deliveries, Delivery::missing));
        faults.put("repeated", sum(deliveries, Delivery::repeated));
        faults.put("unexpected", sum(deliveries, Delivery::unexpected));
        faults.put("out of order", sum(deliveries, Delivery::outOfOrder));
        return new Check(
                "events due to " + deliveries.size() + " subscribers", sum(deliveries, Delivery::expected), faults);
    }

    private static long sum(List<Delivery> deliveries, ToIntFunction<Delivery> count) {
        return deliveries.stream().mapToInt(count).sum();
    }

    private static String key(Verdict verdict) {
        Map<String, String> facts = verdict.getFacts();
        return facts.getOrDefault(
                "correlationId", LinuxClient.key(verdict.getEndpoint(), facts.getOrDefault("lastEid", "")));
    }
}
