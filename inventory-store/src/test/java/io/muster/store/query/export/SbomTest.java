package io.muster.store.query.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.muster.core.internal.version.Platform;
import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import io.muster.store.ingest.inventory.History;
import io.muster.store.ingest.inventory.TestWriter;
import io.muster.store.ingest.roster.Roster;
import io.muster.store.support.database.Database;
import io.muster.store.support.database.TestDatabase;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.cyclonedx.Version;
import org.cyclonedx.parsers.JsonParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pkg:deb/debian/lib@1-1?arch=all | 1-1 | openssl | 1-1 | pkg:deb/debian/lib@1-1?arch=all&upstream=openssl
            pkg:deb/debian/lib@1-1 | 1-1 | lib | 1-1 | pkg:deb/debian/lib@1-1
            pkg:deb/debian/lib@1-1%2Bb1 | 1-1+b1 | lib | 1-1 | pkg:deb/debian/lib@1-1%2Bb1?upstream=lib%401-1
            pkg:deb/debian/lib@2#a?b | 2 | g++ | 1:3~a | pkg:deb/debian/lib@2?upstream=g%2B%2B%401:3~a#a?b
            pkg:deb/debian/lib@1?upstream=own | 1 | a | 1 | pkg:deb/debian/lib@1?upstream=own
            pkg:deb/debian/lib@1 | 1 | a&b=c d | | pkg:deb/debian/lib@1?upstream=a%26b%3Dc%20d
            pkg:rpm/lib@3-1?vendor=A%20B&rpmmod=n:1&epoch=1 | 1:3-1 | ssl | 1:3-1 | pkg:rpm/lib@3-1?epoch=1&rpmmod=n:1&upstream=ssl-3-1.src.rpm&vendor=A%20B
            pkg:rpm/lib@3-1 | 3-1 | lib | 3-1 | pkg:rpm/lib@3-1?upstream=lib-3-1.src.rpm
            pkg:rpm/lib@3-1 | 3-1 | | | pkg:rpm/lib@3-1
            pkg:apk/alpine/lib@3-r0 | 3-r0 | openssl | 3-r0 | pkg:apk/alpine/lib@3-r0?upstream=openssl
            pkg:apk/alpine/lib@3-r0 | 3-r0 | lib | 3-r0 | pkg:apk/alpine/lib@3-r0
            pkg:npm/lib@1 | 1 | other | 2 | pkg:npm/lib@1
            """)
    void theSourceIsInThePackageUrl(String purl, String version, String source, String sourceVersion, String written) {
        Software software = Software.newBuilder(CURL)
                .setName("lib")
                .setVersion(version)
                .setPurl(purl)
                .setSourceName(source)
                .setSourceVersion(sourceVersion)
                .build();

        assertThat(bom(software).at("/components/0/purl").asText()).isEqualTo(written);
    }

    @ParameterizedTest
    @CsvSource({
        "Debian GNU/Linux, 12, debian-11, debian, debian, 12",
        "Red Hat Enterprise Linux, 9.4, , redhat, rhel, 9.4",
        "AlmaLinux, 9.4, , alma, almalinux, 9.4",
        "Linux Mint, 22, linuxmint-22, linuxmint, linuxmint, 22",
        "Arch Linux, '', , arch linux, arch linux, ''",
        "'', '', opensuse-leap-15.6, opensuse-leap, opensuse-leap, 15.6",
        "'', '', rhel-8.10, redhat, rhel, 8.10"
    })
    void theSystemIsNamedAsScannersExpect(
            String product, String release, String distro, String name, String id, String version) throws IOException {
        Software software = Software.newBuilder(CURL)
                .setPurl("pkg:rpm/curl@1" + (distro == null ? "" : "?distro=" + distro))
                .build();

        JsonNode bom = bom(new Platform(product, release), software);

        assertThat(new JsonParser().validate(bom, Version.VERSION_16)).isEmpty();
        assertThat(Stream.of("/type", "/name", "/swid/name", "/version")
                        .map(at -> bom.at("/components/1" + at).asText()))
                .containsExactly("operating-system", name, id, version);
    }

    @Test
    void onlyThePresentInventoryHasTheReportedSystem() {
        Database database = TestDatabase.create();
        TestWriter writer = new TestWriter(database);
        writer.store(
                TestWriter.snapshot("a", 1, new Platform("Debian", "11"), TestWriter.tagged("bash", "5.1", "deb")));
        writer.store(
                TestWriter.snapshot("a", 5, new Platform("Debian", "12"), TestWriter.tagged("bash", "5.2", "deb")));

        assertThat(Stream.of(4, 5)
                        .map(second -> database.read(sql -> History.platform(
                                sql,
                                Roster.require(sql, "a"),
                                new History.Snapshot(TestWriter.at(second), List.of())))))
                .containsExactly(Platform.UNKNOWN, new Platform("Debian", "12"));
    }

    private static JsonNode bom(Software... software) {
        return bom(Platform.UNKNOWN, software);
    }

    private static JsonNode bom(Platform system, Software... software) {
        List<SoftwareRecord> records = Stream.of(software)
                .map(each -> new SoftwareRecord(each, 0L, 0, ""))
                .toList();
        return Sbom.of("web-1", new History.Snapshot(Instant.parse("2026-03-01T09:30:00.123456Z"), records), system);
    }
}
