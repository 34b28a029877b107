package io.muster.e2e.store;

import static io.muster.e2e.store.Reporter.item;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Api;
import io.muster.e2e.harness.Muster;
import io.muster.schemas.Action;
import io.muster.schemas.InventoryReport;
import io.muster.schemas.Result;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.cyclonedx.Version;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Test;

class ExportsIT {
    private final Api api = Muster.shared().api();
    private final Reporter endpoint = Reporter.named("export");

    @Test
    void theBillOfMaterialsValidatesForNowAndForThePast() throws IOException {
        Instant baseline = endpoint.snapshot(item("curl", "7")).getReceivedAt();
        endpoint.await(endpoint.event(Action.CREATED, item("jq", "1.6")));

        Api.Response now = api.get(endpoint.route("/sbom")).expect(200);

        assertThat(now.header("Content-Type")).startsWith("application/vnd.cyclonedx+json");
        assertThat(new JsonParser().validate(now.bytes(), Version.VERSION_16)).isEmpty();
        assertThat(Reporter.columns(now.json().get("components"), "name", "version"))
                .containsExactly("curl 7", "jq 1.6");
        assertThat(api.get(endpoint.route("/sbom?at=" + baseline)).json().get("components"))
                .hasSize(1);
        api.get(endpoint.route("/sbom?at=" + baseline.minusSeconds(1))).expect(404);
    }

    @Test
    void textStaysTextInEveryCsv() {
        String formula = "=HYPERLINK(\"" + endpoint.id() + "\")";
        String cells = "\"'=HYPERLINK(\"\"" + endpoint.id() + "\"\")\",\"'1.10\"";
        endpoint.snapshot();
        InventoryReport created = endpoint.event(Action.CREATED, item("id", formula, "1.10"));
        endpoint.await(created);
        endpoint.await(endpoint.verdict("wsh", Result.NONCOMPLIANT, "-rule"));

        assertThat(rows(endpoint.route("/software.csv"))).containsExactly("\"id\"," + cells + ",,,,,\"\"");
        assertThat(rows(endpoint.route("/changes.csv")))
                .containsExactly(created.getReceivedAt() + ",\"created\",\"id\"," + cells + ",,,1,");
        assertThat(rows("/software.csv?name=" + Api.encode(formula)))
                .containsExactly(cells + ",\"" + endpoint.id() + "\"");
        assertThat(rows("/endpoints.csv?rule=-rule&q=*" + endpoint.id()))
                .singleElement()
                .asString()
                .endsWith(",1,\"'-rule\",\"\",false,false");
    }

    /** Without the header, which must follow a byte order mark. */
    private List<String> rows(String route) {
        Api.Response response = api.get(route).expect(200);
        assertThat(response.header("Content-Type")).startsWith("text/csv");
        assertThat(response.text()).startsWith("\uFEFF").endsWith("\r\n");
        return response.text().lines().skip(1).toList();
    }
}
