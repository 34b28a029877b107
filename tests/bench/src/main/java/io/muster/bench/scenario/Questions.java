package io.muster.bench.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.bench.load.Catalog;
import io.muster.bench.load.Load;
import io.muster.bench.load.Timing;
import io.muster.bench.site.Site;
import io.muster.protocol.tag.PackageTag;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a stored fleet costs on disk, and how long an operator waits for an answer about it. */
record Questions(Site site, Fleet fleet, Report report) {
    private interface Question {
        boolean isAnsweredRightly(int number) throws Exception;
    }

    void measure(Duration run) throws Exception {
        report.heading("Questions about the fleet");
        try (Connection database = site.database();
                Statement statement = database.createStatement();
                ResultSet size = statement.executeQuery("select pg_database_size(current_database())")) {
            size.next();
            double each = size.getLong(1) / 1e3 / fleet.size();
            report.target(each < 20, "%.1f KB of database for each endpoint, not vacuumed (under 20)", each);
        }
        time("an endpoint's page: itself, its software, changes and verdicts", run, number -> {
            String route = "/endpoints/" + fleet.get(number * 7919).name();
            site.api().get(route + "/changes");
            return site.api().get(route).path("result").asText().equals("compliant")
                    && site.api().get(route + "/software").path("items").size() == 100
                    && !site.api().get(route + "/verdicts").path("items").isEmpty();
        });
        Map<String, Long> holders = IntStream.range(0, fleet.size())
                .boxed()
                .flatMap(number ->
                        fleet.get(number).machine().installed().stream().limit(20))
                .collect(Collectors.groupingBy(PackageTag::softwareId, Collectors.counting()));
        List<String> wanted = List.copyOf(holders.keySet());
        time("who has X, for a version that a third of them have", run, number -> {
            String softwareId = wanted.get(number % wanted.size());
            JsonNode found = site.api().get("/software?name=" + URLEncoder.encode(softwareId, StandardCharsets.UTF_8));
            long count = found.findValues("endpointCount").stream()
                    .mapToLong(JsonNode::asLong)
                    .sum();
            return count == holders.getOrDefault(softwareId, 0L);
        });
        dryRun();
    }

    private void time(String what, Duration run, Question question) throws InterruptedException {
        Load.Work ask = number -> Load.blocking(() -> {
            if (!question.isAnsweredRightly(number)) {
                throw new IllegalStateException("A wrong answer to: " + what);
            }
            return number;
        });
        Load.closed(1, run.dividedBy(4), Long.MAX_VALUE, ask);
        Timing timing = Load.closed(1, run, Long.MAX_VALUE, ask).checked();
        report.target(timing.millis(95) < 100, "%s: p95 %.1f ms (under 100)", what, timing.millis(95));
    }

    private void dryRun() throws Exception {
        List<Object> rules = Fleet.rules(Fleet.USUAL_RULES);
        rules.add(Fleet.rule("forbid", Catalog.name(0)));
        long began = System.nanoTime();
        JsonNode outcome = site.api().send("POST", "/policy/dry-run", Map.of("software", rules));
        double seconds = (System.nanoTime() - began) / 1e9;
        if (outcome.at("/summary/changed").asInt() != fleet.size()) {
            throw new IllegalStateException("The dry run should fail every endpoint: " + outcome.path("summary"));
        }
        report.target(seconds < 10, "a dry run of %d rules: %.1f s (under 10)", rules.size(), seconds);
    }
}
