package io.muster.protocol.tag;

import static org.assertj.core.api.Assertions.assertThat;

import io.muster.testing.Outside;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tags that vendors and generators really wrote. */
class SampleTagsTest {
    // Kind, name, version, tag creator.
    private static final String EXPECTED = """
            fedora-36.swidtag: PRIMARY, Fedora, 36, fedoraproject.org
            fedora-36-edition.swidtag: SUPPLEMENTAL, Fedora, 36, fedoraproject.org
            ibm-decision-manager.swidtag: PRIMARY, IBM Decision Manager Open Edition, 9.0.0, ibm.com
            microsoft-oneget-chocolatey-package.swidtag: PRIMARY, chocolatey, 2.8.5.101, http://invalid.unavailable
            microsoft-oneget-feed.swidtag: PRIMARY, NuGet.Providers, 2.8.5.101, http://invalid.unavailable
            microsoft-oneget-nuget-package.swidtag: PRIMARY, nuget, 2.8.5.101, http://invalid.unavailable
            microsoft-windows-10-pro.swidtag: PRIMARY, Windows 10 Pro, 10.0.19041.4648, regid.1991-06.com.microsoft
            nist-authoritative.swidtag: PRIMARY, swidval, 0.5.0.1, nist.gov
            nist-non-authoritative.swidtag: PRIMARY, swidval, 0.5.0.1, nist.gov
            nvidia-driver.swidtag: PRIMARY, GH100, 1.0, http://invalid.unavailable
            nvidia-vbios.swidtag: PRIMARY, GH100, 1.0, http://invalid.unavailable
            rpm2swidtag-bash.swidtag: PRIMARY, bash, 4.4.23-4.fc30.x86_64, invalid.unavailable
            rpm2swidtag-component-of.swidtag: SUPPLEMENTAL, Example OS Distribution, null, invalid.unavailable
            rpm2swidtag-epoch.swidtag: PRIMARY, pkg2, 13:0.0.1-1.git0f5628a6.fc28.x86_64, invalid.unavailable
            rpm2swidtag-source-package.swidtag: PRIMARY, pkg1, 1.2.0-1.fc28.src.rpm, invalid.unavailable
            splunk-universal-forwarder.swidtag: PRIMARY, UniversalForwarder, 8.2.3.0, http://splunk.com
            strongtnc-cowsay-full.swidtag: PRIMARY, cowsay, 3.03+dfsg1-4, strongswan.org
            strongtnc-strongswan-full.swidtag: PRIMARY, strongswan, 4.5.2-1.5+deb7u3, strongswan.org
            strongtnc-strongswan-short.swidtag: PRIMARY, strongswan, 4.5.2-1.5+deb7u3, strongswan.org
            swid-generator-bash.swidtag: PRIMARY, bash, 4.4.23-4.fc30.x86_64, strongswan.org
            tcg-rim-patch.swidtag: PATCH, TCG RIM example, 0.2, www.example.com
            tcg-rim-primary.swidtag: PRIMARY, TCG RIM example, 0.1, www.example.com
            tcg-rim-supplemental.swidtag: SUPPLEMENTAL, TCG RIM example, 0.2, www.example.com
            firmware-acme.coswid: PRIMARY, acme firmware, 1.0.0, acme.com
            lvfs-sbom.coswid: CORPUS, Test2.efi, 1, TestRUs.com
            tcg-rim.coswid: PATCH, TCG RIM example, 0.1, www.example.com
            uswid-dell-xps13.uswid: CORPUS, AhciRecovery, 1.0, dell.com
            veraison-acme.coswid: PRIMARY, ACME Roadrunner Detector 2013 Coyote Edition SP1, 4.1.5, acme.com
            """;

    @Test
    void everySampleGivesItsKindNameVersionAndCreator() throws IOException {
        assertThat(samples().entrySet())
                .map(sample -> sample.getKey() + ": " + summary(Tags.read(sample.getValue())))
                .containsExactlyInAnyOrderElementsOf(EXPECTED.lines().toList());
    }

    @Test
    void softwareIdentifiersJoinCreatorAndUniqueId() throws IOException {
        Map<String, byte[]> samples = samples();

        assertThat(List.of("microsoft-windows-10-pro.swidtag", "strongtnc-cowsay-full.swidtag", "lvfs-sbom.coswid"))
                .map(name -> ((Tag) Tags.read(samples.get(name))).softwareId())
                .containsExactly(
                        "regid.1991-06.com.microsoft__Windows-10-Pro",
                        "strongswan.org__debian_7.4-x86_64-cowsay-3.03+dfsg1-4",
                        "TestRUs.com__urn:uuid:fab60fae-7ae9-4b56-9c50-44c7e6836af5");
    }

    @Test
    void convertingToNetworkUnicodeKeepsWhatEverySampleSays() throws IOException {
        assertThat(samples().values())
                .allSatisfy(bytes ->
                        assertThat(Tags.read(Tags.toNetworkUnicode(bytes))).isEqualTo(Tags.read(bytes)));
    }

    @Test
    void aSampleThatIsCutShortIsOpaque() throws IOException {
        samples().forEach((name, bytes) -> {
            for (int length = 0; length < 80; length++) {
                assertThat(Tags.read(Arrays.copyOf(bytes, length)))
                        .as("%s cut to %d bytes", name, length)
                        .isInstanceOf(OpaqueRecord.class);
            }
        });
    }

    private static String summary(TagReading reading) {
        return reading instanceof Tag tag
                ? tag.kind() + ", " + tag.name() + ", " + tag.version() + ", " + tag.creator()
                : reading.toString();
    }

    private static Map<String, byte[]> samples() throws IOException {
        Map<String, byte[]> samples = new TreeMap<>();
        for (String directory : List.of("samples/swid", "samples/coswid")) {
            try (Stream<Path> files = Files.list(Outside.shared(directory))) {
                for (Path file : files.toList()) {
                    samples.put(file.getFileName().toString(), Files.readAllBytes(file));
                }
            }
        }
        return samples;
    }
}
