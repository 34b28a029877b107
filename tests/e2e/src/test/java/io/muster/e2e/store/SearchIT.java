package io.muster.e2e.store;

import static io.muster.e2e.store.Reporter.columns;
import static io.muster.e2e.store.Reporter.item;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.schemas.Action;
import io.muster.schemas.Result;
import io.muster.schemas.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchIT {
    private final Api api = Muster.shared().api();
    private final String group = Scratch.name("search") + ".";
    private final Reporter one = new Reporter(group + "one");
    private final Reporter two = new Reporter(group + "two");

    @Test
    void whoHasAProductIsListedByVersionNewestFirst() {
        String product = group + "tool";
        Reporter three = new Reporter(group + "three");
        one.await(one.snapshot(item(product, "1.9")));
        two.await(two.snapshot(item(product, "1.10"), item(product, "1.10~rc1")));
        three.await(three.snapshot(item(product, "1.9"), item(product + "-doc", "1")));

        List<JsonNode> versions = api.items("/software?name=" + product);
        assertThat(columns(versions, "version", "endpointCount")).containsExactly("1.10 1", "1.10~rc1 1", "1.9 2");
        assertThat(versions.get(2).get("endpoints")).map(JsonNode::asText).containsExactly(one.id(), three.id());
        assertThat(columns(
                        api.items("/products?q=" + product.toUpperCase(Locale.ROOT)), "versionCount", "endpointCount"))
                .containsExactly("3 3", "1 1");

        one.await(one.event(Action.DELETED, item(product, "1.9")));
        assertThat(endpoints("software=" + product + "&version=1.9")).containsExactly(three.id());
        assertThat(endpoints("software=" + group + "*")).containsExactly(three.id(), two.id());
    }

    @Test
    void anEndpointHasTheWorstOfItsValidatorsLatestResults() {
        one.verdict("wsh", Result.NONCOMPLIANT, group + "rule");
        one.await(one.verdict("swima", Result.COMPLIANT));
        two.verdict("wsh", Result.NONCOMPLIANT, group + "rule");
        two.await(two.verdict("wsh", Result.COMPLIANT));

        assertThat(columns(one.view().get("verdicts"), "validator", "result"))
                .containsExactly("swima compliant", "wsh noncompliant");
        assertThat(endpoints("result=noncompliant&result=error")).containsExactly(one.id());
        assertThat(endpoints("rule=" + group + "rule")).containsExactly(one.id());
        assertThat(endpoints("result=compliant")).containsExactly(two.id());
    }

    @Test
    void anEndpointIsStaleUntilItIsItselfHeardAgain() {
        Verdict old = one.ago(Duration.ofDays(3)).verdict("wsh", Result.COMPLIANT);
        one.await(one.send(Verdict.newBuilder(old)
                .setId("again")
                .setRejudged(true)
                .setTime(old.getTime().plus(Duration.ofDays(3)))
                .build()));
        two.await(two.snapshot());

        assertThat(one.view().get("lastSeen").asText()).isEqualTo(old.getTime().toString());
        assertThat(endpoints("stale=true")).containsExactly(one.id());
        assertThat(endpoints("stale=false")).containsExactly(two.id());

        one.await(one.ago(Duration.ofMinutes(1)).verdict("wsh", Result.COMPLIANT));
        assertThat(endpoints("stale=true")).isEmpty();
    }

    @Test
    void labelsAreSetAtEnrollmentOrLater() {
        api.post("/enrollments", Map.of("endpoint", one.id(), "labels", Map.of("env", "prod", "team", "a")))
                .expect(201);
        one.await(one.verdict("wsh", Result.COMPLIANT));
        two.await(two.verdict("wsh", Result.COMPLIANT));
        api.put(two.route("/labels"), Map.of("env", "test")).expect(200);

        assertThat(endpoints("label=env")).containsExactly(one.id(), two.id());
        assertThat(endpoints("label=env=prod&label=team")).containsExactly(one.id());
        assertThat(api.send("PATCH", one.route("/labels"), "{\"team\": null, \"rack\": \"7\"}")
                        .text())
                .isEqualTo("{\"env\":\"prod\",\"rack\":\"7\"}");
    }

    @Test
    void theFeedMissesAndRepeatsNoVerdict() {
        one.verdict("wsh", Result.ERROR);
        one.await(one.verdict("wsh", Result.UNKNOWN));
        String feed = "/verdicts/feed?endpoint=" + one.id();
        JsonNode first = api.get(feed + "&tail=1").expect(200).json();
        two.verdict("wsh", Result.ERROR);
        one.verdict("wsh", Result.COMPLIANT);
        one.await(one.verdict("wsh", Result.COMPLIANT));

        JsonNode second =
                api.get(feed + "&cursor=" + first.get("next").asText()).json();

        assertThat(columns(first.get("items"), "result")).containsExactly("unknown");
        assertThat(columns(second.get("items"), "result")).containsExactly("compliant", "compliant");
        assertThat(api.get(feed + "&cursor=" + second.get("next").asText())
                        .json()
                        .get("items"))
                .isEmpty();
        assertThat(one.list("/verdicts?changed=true", "result")).containsExactly("compliant", "unknown", "error");
    }

    @Test
    void theOverviewCountsEveryEndpointOnce() {
        one.await(one.verdict("wsh", Result.NONCOMPLIANT, "firewall"));

        JsonNode overview = api.get("/overview?window=PT6H").expect(200).json();

        int byResult = 0;
        for (JsonNode count : overview.get("results")) {
            byResult += count.asInt();
        }
        assertThat(overview.get("endpoints").asInt()).isPositive().isEqualTo(byResult);
        assertThat(overview.get("failedRules")).isNotEmpty();
        assertThat(overview.get("trend"))
                .hasSizeGreaterThan(1)
                .last()
                .extracting(point -> point.get("results"))
                .isEqualTo(overview.get("results"));
    }

    @ParameterizedTest
    @CsvSource({
        "/endpoints?limit=1001, limit",
        "/endpoints?limit=0, limit",
        "/endpoints?result=fine, result",
        "/endpoints?stale=yes, stale",
        "/endpoints?version=1, version",
        "/endpoints?cursor=%21, cursor",
        "/endpoints.csv?label=%00, label",
        "/verdicts?cursor=YQ, cursor",
        "/endpoints/any/software?at=yesterday, at",
        "/endpoints/any/diff, from",
        "/overview?window=1d, window"
    })
    void aBadParameterIsNamed(String route, String field) {
        Api.Response response = api.get(route).expect(400);

        assertThat(response.header("Content-Type")).startsWith("application/problem+json");
        assertThat(response.json().get("field").asText()).isEqualTo(field);
    }

    private List<String> endpoints(String filter) {
        return columns(api.items("/endpoints?q=" + group + "*&" + filter), "id");
    }
}
