package io.muster.store.query.software;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.schemas.Software;
import io.muster.schemas.SoftwareRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

class DifferenceTest {
    @Test
    void anUpgradeIsOneAlterationThoughItsIdentifierChanges() {
        assertThat(Difference.between(List.of(deb("curl", "7", "amd64")), List.of(deb("curl", "8", "amd64"))))
                .containsExactly(new Difference("altered", "curl-8-amd64", "curl", "8", "amd64", "curl-7-amd64", "7"));
    }

    @Test
    void eachArchitectureIsPairedWithItself() {
        assertThat(between(
                        List.of(deb("libc", "1", "amd64"), deb("libc", "2", "i386")),
                        List.of(deb("libc", "4", "i386"), deb("libc", "3", "amd64"))))
                .containsExactly("altered libc 3 from 1", "altered libc 4 from 2");
    }

    @Test
    void severalVersionsSideBySideAreNotPairedByGuess() {
        assertThat(between(
                        List.of(deb("kernel", "1", "x86_64"), deb("kernel", "2", "x86_64")),
                        List.of(deb("kernel", "3", "x86_64"))))
                .containsExactly("deleted kernel 1", "deleted kernel 2", "created kernel 3");
    }

    @Test
    void aSecondCopyIsADifferenceAndANewRecordIdIsNone() {
        SoftwareRecord first = deb("jq", "1", "amd64");
        SoftwareRecord second = new SoftwareRecord(first.getSoftware(), 9L, 0, "/opt");

        assertThat(between(List.of(first), List.of(first, second))).containsExactly("created jq 1");
        assertThat(between(List.of(first), List.of(second))).isEmpty();
    }

    @Test
    void aTagThatArrivesAfterItsIdentifierIsNoDifference() {
        Software bare = Software.newBuilder().setSoftwareId("jq-1-amd64").build();

        assertThat(between(List.of(new SoftwareRecord(bare, 0L, 0, "")), List.of(deb("jq", "1", "amd64"))))
                .isEmpty();
    }

    private static List<String> between(List<SoftwareRecord> before, List<SoftwareRecord> after) {
        return Difference.between(before, after).stream()
                .map(each -> each.action() + " " + each.name() + " " + each.version()
                        + (each.previousVersion() == null ? "" : " from " + each.previousVersion()))
                .toList();
    }

    private static SoftwareRecord deb(String name, String version, String architecture) {
        String id = String.join("-", name, version, architecture);
        Software software = Software.newBuilder()
                .setSoftwareId(id)
                .setName(name)
                .setVersion(version)
                .setArchitecture(architecture)
                .setContentHash("hash of " + id)
                .build();
        return new SoftwareRecord(software, 0L, 0, "");
    }
}
