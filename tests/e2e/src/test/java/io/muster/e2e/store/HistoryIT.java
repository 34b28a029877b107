package io.muster.e2e.store;

import static io.muster.e2e.store.Reporter.columns;
import static io.muster.e2e.store.Reporter.item;
import static io.muster.schemas.Action.ALTERED;
import static io.muster.schemas.Action.CREATED;
import static io.muster.schemas.Action.DELETED;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.SoftwareRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HistoryIT {
    private final Api api = Muster.shared().api();
    private final Reporter endpoint = Reporter.named("history");

    @Test
    void thePastIsThereToTheMicrosecond() {
        Instant baseline =
                endpoint.snapshot(item("curl", "7"), item("vim", "9")).getReceivedAt();
        Instant installed = endpoint.event(CREATED, item("jq", "1.6")).getReceivedAt();
        endpoint.await(endpoint.event(DELETED, item("vim", "9")));

        assertThat(endpoint.softwareAt(baseline.minusNanos(1000))).isEmpty();
        assertThat(endpoint.softwareAt(installed.minusNanos(1000))).containsExactly("curl 7", "vim 9");
        assertThat(endpoint.softwareAt(installed)).containsExactly("curl 7", "jq 1.6", "vim 9");
        assertThat(endpoint.software()).containsExactly("curl 7", "jq 1.6");
        assertThat(endpoint.list("/software?q=UR", "name")).containsExactly("curl");
    }

    @Test
    void changesLeaveOutTheBaselineAndHaveAnEidOnlyFromAnEvent() {
        endpoint.snapshot(item("app", "app", "1"), item("vim", "9"));
        endpoint.event(CREATED, item("jq", "1.6"));
        Instant altered = endpoint.event(ALTERED, item("app", "app", "2")).getReceivedAt();
        endpoint.await(endpoint.snapshot(item("app", "app", "2"), item("jq", "1.6")));

        assertThat(endpoint.list("/changes", "action", "softwareId", "eid", "previousVersion"))
                .containsExactly("created jq-1.6 1 null", "altered app 2 1", "deleted vim-9 null null");
        assertThat(endpoint.list("/changes?order=newest&since=" + altered, "softwareId"))
                .containsExactly("vim-9", "app");
    }

    @Test
    void theDifferenceIsTheNetChange() {
        Instant from = endpoint.snapshot(item("curl", "7"), item("vim", "9")).getReceivedAt();
        Instant to = endpoint.event(CREATED, item("nmap", "7")).getReceivedAt();
        endpoint.await(endpoint.snapshot(item("curl", "8"), item("jq", "1.6")));

        assertThat(endpoint.list("/diff?from=" + from, "action", "name", "version", "previousVersion"))
                .containsExactly("altered curl 8 7", "created jq 1.6 null", "deleted vim 9 null");
        assertThat(endpoint.list("/diff?from=" + from + "&to=" + to, "action", "name"))
                .containsExactly("created nmap");
    }

    @Test
    void aChangeBetweenTwoPagesNeitherSkipsNorRepeatsAnItem() {
        endpoint.await(endpoint.snapshot(item("a", "1"), item("b", "1"), item("c", "1")));
        JsonNode first =
                api.get(endpoint.route("/software?limit=2")).expect(200).json();
        endpoint.await(endpoint.event(DELETED, item("a", "1")));

        JsonNode second = api.get(endpoint.route(
                        "/software?limit=2&cursor=" + first.get("next").asText()))
                .json();

        assertThat(columns(first.get("items"), "name")).containsExactly("a", "b");
        assertThat(columns(second.get("items"), "name")).containsExactly("c");
        assertThat(second.get("next").isNull()).isTrue();
    }

    @Test
    void changesArePagedWithinOneReportAndAcrossSeveral() {
        endpoint.snapshot();
        endpoint.snapshot(item("a", "1"), item("b", "1"), item("c", "1"), item("d", "1"));
        endpoint.await(endpoint.event(CREATED, item("e", "1")));

        assertThat(inPagesOfTwo("/changes?order=oldest")).containsExactly("a", "b", "c", "d", "e");
        assertThat(inPagesOfTwo("/changes?order=newest")).containsExactly("e", "d", "c", "b", "a");
    }

    @Test
    void everyMomentOfARandomHistoryIsRebuilt() {
        Random random = new Random(8412);
        Map<String, SoftwareRecord> installed = new TreeMap<>();
        Map<Instant, List<String>> expected = new LinkedHashMap<>();
        InventoryReport last = endpoint.snapshot();
        for (int step = 0; step < 40; step++) {
            String name = "p" + random.nextInt(6);
            SoftwareRecord next = item(name, name, Integer.toString(step));
            SoftwareRecord before = installed.put(name, next);
            if (random.nextInt(4) == 0) {
                last = endpoint.snapshot(installed.values().toArray(SoftwareRecord[]::new));
            } else if (before != null && random.nextBoolean()) {
                installed.remove(name);
                last = endpoint.event(DELETED, before);
            } else {
                last = endpoint.event(before == null ? CREATED : ALTERED, next);
            }
            expected.put(
                    last.getReceivedAt(),
                    installed.values().stream()
                            .map(SoftwareRecord::getSoftware)
                            .map(each -> each.getSoftwareId() + " "
                                    + each.getVersion().orElseThrow())
                            .toList());
        }
        endpoint.await(last);

        expected.forEach(
                (time, software) -> assertThat(endpoint.softwareAt(time)).isEqualTo(software));
    }

    private List<String> inPagesOfTwo(String list) {
        List<String> names = new ArrayList<>();
        String cursor = "";
        while (cursor != null) {
            JsonNode page = api.get(endpoint.route(list + "&limit=2&cursor=" + cursor))
                    .expect(200)
                    .json();
            names.addAll(columns(page.get("items"), "name"));
            cursor = page.get("next").textValue();
        }
        return names;
    }
}
