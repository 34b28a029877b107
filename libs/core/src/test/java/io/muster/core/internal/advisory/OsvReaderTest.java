package io.muster.core.internal.advisory;

import static io.muster.core.internal.advisory.Osv.fixedIn;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.core.internal.version.Platform;
import io.muster.schemas.internal.Advisory;
import io.muster.schemas.internal.AffectedPackage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OsvReaderTest {
    private static final String A = Osv.record("A-1", "Debian:12", "a", fixedIn("2"), "'summary': 'é'");
    private static final String B = Osv.record("B-1", "Debian:12", "b", fixedIn("2"), "");

    @ParameterizedTest
    @ValueSource(strings = {"%s %s", "[%s, %s]", "{\"vulns\": [%s, %s]}"})
    void readsEachWayOfListingRecords(String form) {
        Osv read = Osv.read(form.formatted(A, B));

        assertThat(read.records).extracting(OsvRecord::id).containsExactly("A-1", "B-1");
        assertThat(read.refusals).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAFileHoweverItWasSaved(String encoding) {
        byte[] file = ("\uFEFF" + A.replace("\n", "\r\n")).getBytes(Charset.forName(encoding));

        assertThat(Osv.read(new ByteArrayInputStream(file)).records).isEqualTo(Osv.read(A).records);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"name": "package.json"}                                     | line 1: not an OSV record
            {"id": "X"}                                                  | line 1: X: "modified" must be an RFC 3339 time
            {"id": "X", "affected": [{"ranges": {"a": [1]}}], "z": [{}]} | line 1: affected[0].ranges has the wrong type
            {"id": "X", "modified": "2024-01-01T00:00:00Z", "affected": [{"package": {"ecosystem": "Debian:12"}}]} | line 1: X: a package of Debian 12 has no name
            {"id": {"a": 1}}                                             | line 1: id has the wrong type
            """)
    void refusesABrokenRecordAndGoesOn(String broken, String reason) {
        Osv read = Osv.read("[" + broken + ", " + B + "]");

        assertThat(read.refusals).singleElement().asString().startsWith(reason);
        assertThat(read.records).extracting(OsvRecord::id).containsExactly("B-1");
    }

    @Test
    void keepsWhatCameBeforeTheJsonBrokeOff() {
        Osv read = Osv.read("[" + A + "," + B.substring(0, 60));

        assertThat(read.records).hasSize(1);
        assertThat(read.refusals).singleElement().asString().startsWith("line 3: not valid JSON");
        assertThat(Osv.read("").refusals).containsExactly("the file is empty");
    }

    @Test
    void refusesARecordThatNeverEnds() {
        InputStream spaces = new InputStream() {
            @Override
            public int read() {
                return ' ';
            }

            @Override
            public int read(byte[] buffer, int offset, int length) {
                Arrays.fill(buffer, offset, offset + length, (byte) ' ');
                return length;
            }
        };
        InputStream start = new ByteArrayInputStream("{\"affected\": [".getBytes(UTF_8));

        assertThat(Osv.read(new SequenceInputStream(start, spaces)).refusals)
                .containsExactly("a record is larger than the limit of 64 MiB");
    }

    @Test
    void keepsNothingOfAWithdrawnRecordOrOfAnotherEcosystem() {
        Instant modified = Instant.parse("2024-02-01T00:00:00Z");

        assertThat(Osv.read(Osv.record("W", "Debian:12", "a", fixedIn("2"), "'withdrawn': '2024-02-01T00:00:00Z'")
                                + Osv.record("N", "npm", "a", fixedIn("2"), "")
                                + Osv.record("Z", "Alpine:v3.15", "a", fixedIn("0"), ""))
                        .records)
                .containsExactly(
                        new OsvRecord("W", modified, true, null),
                        new OsvRecord("N", modified, false, null),
                        new OsvRecord("Z", modified, false, null));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'introduced': '0'}                                                       | 0~a 1 2 3 4 5
            {'introduced': '2'}, {'fixed': '4'}                                       | 2 3
            {'introduced': '2'}, {'last_affected': '4'}                               | 2 3 4
            {'introduced': '3'}, {'last_affected': '3'}                               | 3
            {'fixed': '5'}, {'introduced': '4'}, {'fixed': '2'}, {'introduced': '0'}  | 0~a 1 4
            {'introduced': '1'}, {'fixed': '2'}, {'introduced': '2'}, {'fixed': '3'}  | 1 2
            {'introduced': '1'}, {'limit': '3'}                                       | 1 2
            {'introduced': '1'}, {'last_affected': '3'}, {'limit': '3'}               | 1 2
            {'introduced': '4'}, {'limit': '*'}                                       | 4 5
            """)
    void evaluatesEventsAsTheSchemaDoes(String events, String affected) {
        AdvisoryIndex index = Osv.index(Osv.record("A-1", "Debian:12", "a", events, ""));

        assertThat(Stream.of("0~a", "1", "2", "3", "4", "5")
                        .filter(version -> !Osv.match(
                                        index, new Platform("Debian", "12"), List.of(Osv.tagged("a", version)))
                                .vulnerabilities()
                                .isEmpty())
                        .collect(Collectors.joining(" ")))
                .isEqualTo(affected);
    }

    @Test
    void keepsOnlyTheListedVersionsThatNoRangeHolds() {
        Advisory advisory = advisory(A.replace("\"ranges\"", "\"versions\": [\"1\", \"7\"], \"ranges\""));

        assertThat(advisory.getAffected().get(0).getVersions()).containsExactly("7");
    }

    /** The scores are the ones that FIRST's specifications and calculators give for these vectors. */
    @ParameterizedTest
    @CsvSource({
        "CVSS_V2, AV:N/AC:L/Au:N/C:P/I:P/A:P, 7.5, high",
        "CVSS_V3, CVSS:3.0/AV:N/AC:L/PR:N/UI:R/S:C/C:L/I:L/A:N, 6.1, medium",
        "CVSS_V3, CVSS:3.1/AV:N/AC:H/PR:N/UI:N/S:U/C:H/I:H/A:H, 8.1, high",
        "CVSS_V3, CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H, 9.8, critical",
        "CVSS_V4, CVSS:4.0/AV:N/AC:L/AT:N/PR:N/UI:N/VC:H/VI:H/VA:H/SC:N/SI:N/SA:N, 9.3, critical",
        "CVSS_V4, CVSS:4.0/AV:L/AC:L/AT:N/PR:L/UI:N/VC:H/VI:H/VA:H/SC:N/SI:N/SA:N/E:U/CR:L/MAV:P/S:P, 8.5, high",
        "CVSS_V3, CVSS:3.1/AV:N/AC:L/PR:N/UI:N/S:U/C:H/I:H/A:H/E:U/RL:O/MAV:P, 9.8, critical",
        "CVSS_V2, AV:N/AC:L/Au:N/C:P/I:P/A:P/E:U/RL:OF/RC:C, 7.5, high",
        "CVSS_V3, CVSS:3.1/AV:X, , ",
        "Ubuntu, medium, , medium"
    })
    void ratesByItsScore(String type, String vector, Double score, String severity) {
        Advisory advisory = advisory(Osv.record(
                "A-1",
                "Debian:12",
                "a",
                fixedIn("2"),
                "'severity': [{'type': '" + type + "', 'score': '" + vector + "'}]"));

        assertThat(advisory.getScore().orElse(null)).isEqualTo(score);
        assertThat(advisory.getSeverity().orElse(null)).isEqualTo(severity);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            DSA-1-1           | 'related': ['CVE-2024-1', 'USN-1-1']                   | CVE-2024-1
            DSA-1-1           | 'upstream': ['CVE-2024-1'], 'related': ['CVE-2024-2']  | CVE-2024-1
            USN-1-1           | 'upstream': ['UBUNTU-CVE-2024-1']                      | CVE-2024-1 UBUNTU-CVE-2024-1
            DEBIAN-CVE-2024-1 | 'related': ['CVE-2024-2']                              | CVE-2024-1
            CVE-2024-1        | 'aliases': ['GHSA-x'], 'related': ['CVE-2024-2']       | GHSA-x
            """)
    void findsTheCvesThatARecordIsAbout(String id, String fields, String aliases) {
        assertThat(advisory(Osv.record(id, "Debian:12", "a", fixedIn("2"), fields))
                        .getAliases())
                .containsExactly(aliases.split(" "));
    }

    @ParameterizedTest
    @CsvSource({
        "RHSA-1:1, classification/#important, high",
        "RHSA-1:1, classification#critical, critical",
        "RHSA-1:1, classification/#Low, low",
        "RHSA-1:1, classification/#important/, high",
        "RHSA-1:1, classification/#, medium",
        "CVE-2024-1, classification/#low, medium"
    })
    void takesRedHatsRatingFromItsLink(String id, String link, String severity) {
        String fields = "'severity': [{'type': 'CVSS_V3', 'score': 'CVSS:3.1/AV:N/AC:H/PR:N/UI:N/S:U/C:N/I:N/A:H'}],"
                + " 'references': [{'url': 'https://access.redhat.com/security/updates/" + link + "'}]";

        assertThat(advisory(Osv.record(id, "Red Hat:enterprise_linux:9", "a", fixedIn("2"), fields))
                        .getSeverity())
                .contains(severity);
    }

    @Test
    void aWantedRedHatReleaseBringsItsExtendedSupport() throws IOException {
        Osv read = new Osv();
        String records = Osv.record("A", "Red Hat:rhel_eus:9.4", "a", fixedIn("2"), "")
                + Osv.record("B", "Red Hat:rhel_eus:8.8", "a", fixedIn("2"), "");

        new OsvReader("Red Hat 9"::equals).read(new ByteArrayInputStream(records.getBytes(UTF_8)), read);

        assertThat(read.records)
                .filteredOn(record -> record.advisory() != null)
                .extracting(OsvRecord::id)
                .containsExactly("A");
    }

    @Test
    void aPackagesScoreDoesNotReplaceTheDistributionsWord() {
        String scored = Osv.record("A-1", "AlmaLinux:9", "a", fixedIn("2"), "'summary': 'Important: a'")
                .replace(
                        "\"ranges\"",
                        "\"severity\": [{\"type\": \"CVSS_V2\", \"score\": \"AV:L/AC:H/Au:N/C:P/I:N/A:N\"}], \"ranges\"");

        assertThat(Osv.index(scored).rate(advisory(scored)).word()).isEqualTo("high");
    }

    @ParameterizedTest
    @CsvSource({
        "Ubuntu:22.04:LTS, , Ubuntu 22.04, , ",
        "Ubuntu:Pro:22.04:LTS, , Ubuntu 22.04, , Ubuntu Pro",
        "Ubuntu:Pro:18.04:LTS, No subscription required, Ubuntu 18.04, , ",
        "Ubuntu:22.04:LTS, Available with Ubuntu Pro, Ubuntu 22.04, , Ubuntu Pro",
        "Ubuntu:Pro:FIPS-updates:22.04:LTS, , Ubuntu 22.04, FIPS-updates, Ubuntu Pro",
        "Ubuntu:Pro:24.04:LTS:Realtime:Kernel, , Ubuntu 24.04, , Ubuntu Pro",
        "Red Hat:enterprise_linux:10.0, , Red Hat 10, , ",
        "Red Hat:rhel_extras_rt:7, , Red Hat 7, , ",
        "Red Hat:rhel_els:7, , Red Hat 7, , Red Hat ELS",
        "Red Hat:rhel_eus:9.4::baseos, , Red Hat 9.4, , Red Hat EUS"
    })
    void readsTheReleaseTheVariantAndTheSubscription(
            String ecosystem, String availability, String release, String variant, String subscription) {
        String specific =
                availability == null ? "" : "\"ecosystem_specific\": {\"availability\": \"" + availability + "\"}, ";
        AffectedPackage entry = advisory(Osv.record("A-1", ecosystem, "a", fixedIn("2"), "")
                        .replace("\"ranges\"", specific + "\"ranges\""))
                .getAffected()
                .get(0);

        assertThat(Arrays.asList(
                        entry.getRelease(),
                        entry.getVariant().orElse(null),
                        entry.getSubscription().orElse(null)))
                .containsExactly(release, variant, subscription);
    }

    private static Advisory advisory(String json) {
        return Osv.read(json).records.get(0).advisory();
    }
}
