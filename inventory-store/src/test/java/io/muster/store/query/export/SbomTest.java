package io.muster.store.query.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.inventory.History;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.cyclonedx.Version;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Test;

class SbomTest {
    private static final Software CURL = Software.newBuilder()
            .setSoftwareId("debian.org__curl")
            .setName("curl")
            .setVersion("7.88.1-10+deb12u5")
            .setPurl("pkg:deb/debian/curl@7.88.1-10%2Bdeb12u5?arch=amd64")
            .build();

    @Test
    void awkwardRecordsStillValidateAndLoseNothing() throws IOException {
        Software bare = Software.newBuilder().setSoftwareId("only\\x00an id").build();
        Software odd = Software.newBuilder(CURL)
                .setVersion("9".repeat(1025))
                .setPurl("not a purl")
                .build();

        JsonNode bom = bom(CURL, CURL, bare, odd);

        assertThat(new JsonParser().validate(bom, Version.VERSION_16)).isEmpty();
        assertThat(bom.findValuesAsText("bom-ref")).hasSize(5).doesNotHaveDuplicates();
        assertThat(bom.at("/components/0/version").asText()).isEqualTo("7.88.1-10+deb12u5");
        assertThat(bom.at("/components/0/purl").asText())
                .isEqualTo(CURL.getPurl().orElseThrow());
        assertThat(bom.at("/components/2/name").asText()).isEqualTo("only\\x00an id");
        assertThat(bom.at("/components/3").has("purl")).isFalse();
        assertThat(bom.at("/components/3/properties").findValuesAsText("value"))
                .contains("9".repeat(1025), "not a purl");
    }

    @Test
    void theSameInventoryGivesTheSameDocument() {
        assertThat(bom(CURL)).isEqualTo(bom(CURL));
    }

    private static JsonNode bom(Software... software) {
        List<SoftwareRecord> records = Stream.of(software)
                .map(each -> new SoftwareRecord(each, 0L, 0, ""))
                .toList();
        return Sbom.of("web-1", new History.Snapshot(Instant.parse("2026-03-01T09:30:00.123456Z"), records));
    }
}
